using Giotto.Easm;
using Giotto.ECode;
using Giotto.XCode;

namespace Giotto;

/// <summary>An <c>.ecode</c> file of any language, which its tag tells.</summary>
internal static class ECodeFile
{
    /// <returns>An <see cref="ECodeModule"/>, an <see cref="XModule"/> or an <see cref="EModule"/>.</returns>
    /// <exception cref="InvalidDataException">The message completes "The file cannot be read: …".</exception>
    public static object Read(byte[] bytes) =>
        ByteReader.HasTag(bytes, XCodeWriter.Tag) ? XCodeReader.Read(bytes)
        : ByteReader.HasTag(bytes, EasmFile.Tag) ? EasmFile.Read(bytes)
        : ECodeReader.Read(bytes);

    public static string Listing(object? code)
    {
        using var text = new StringWriter();
        switch (code)
        {
            case ECodeModule module:
                ECodeListing.Write(module, text);
                break;
            case XModule program:
                new XCodeListing(program, text).Write();
                break;
            case EModule machine:
                EasmListing.Write(machine, text);
                break;
            default:
                break;
        }

        return text.ToString();
    }
}
