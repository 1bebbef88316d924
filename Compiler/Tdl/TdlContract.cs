using Giotto.ECode;

namespace Giotto.Compiler.Tdl;

/// <summary>The <see cref="ModuleContract"/> of a TDL module: its E code without the instructions, in base 64.</summary>
internal static class TdlContract
{
    public static string Encode(ECodeModule module) => Convert.ToBase64String(ECodeWriter.Write(module with { Code = [] }));

    /// <exception cref="InvalidDataException">The text is not from <see cref="Encode"/>.</exception>
    public static ECodeModule Decode(string text)
    {
        try
        {
            return ECodeReader.Read(Convert.FromBase64String(text));
        }
        catch (FormatException)
        {
            throw new InvalidDataException("it is not E code");
        }
    }
}
