using Giotto.Diagnostics;
using Giotto.Text;

namespace Giotto.Compiler.Source;

internal static class SourceReader
{
    /// <summary>Of a source in the widest encoding, with its byte-order mark.</summary>
    public const long MostBytes = (4L * Limits.FileSize) + 4;

    /// <summary>Reads a source file in any encoding that editors save, or says in <paramref name="diagnostics"/> why not.</summary>
    public static SourceFile? Read(string path, ICollection<Diagnostic> diagnostics) =>
        ReadBytes(path, MostBytes, ProjectErrors.FileTooLarge(), diagnostics) is { } bytes
            ? new SourceFile(path, TextDecoder.Decode(bytes))
            : null;

    public static byte[]? ReadBytes(string path, long limit, Problem tooLarge, ICollection<Diagnostic> diagnostics)
    {
        try
        {
            if (TextDecoder.ReadBytes(path, limit) is { } bytes)
            {
                return bytes;
            }

            diagnostics.Add(Diagnostic.About(path, tooLarge));
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            diagnostics.Add(Diagnostic.About(path, ProjectErrors.CannotRead(FileErrors.Reason(error, path))));
        }

        return null;
    }
}
