using Giotto.ECode;

namespace Giotto.Compiler;

/// <summary>
/// How a module travels to other projects: in an assembly attribute, since reference assemblies drop resources.
/// The attribute holds the module's E code without its instructions, in base 64.
/// </summary>
internal static class ModuleContract
{
    public const string Namespace = "Giotto.CompilerServices";

    public const string AttributeName = "ModuleAttribute";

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
