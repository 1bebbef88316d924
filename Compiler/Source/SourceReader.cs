using Giotto.Diagnostics;
using Giotto.Text;

namespace Giotto.Compiler.Source;

internal static class SourceReader
{
    /// <summary>Reads a source file in any encoding that editors save, or says in <paramref name="diagnostics"/> why not.</summary>
    public static SourceFile? Read(string path, ICollection<Diagnostic> diagnostics) =>
        ReadBytes(path, 2L * Limits.FileSize + 2, diagnostics) is { } bytes ? new SourceFile(path, TextDecoder.Decode(bytes)) : null;

    public static byte[]? ReadBytes(string path, long limit, ICollection<Diagnostic> diagnostics)
    {
        try
        {
            using var file = File.OpenRead(path);
            using var content = new MemoryStream();
            var buffer = new byte[16384];
            while (content.Length <= limit && file.Read(buffer, 0, buffer.Length) is > 0 and var count)
            {
                content.Write(buffer, 0, count);
            }

            if (content.Length <= limit)
            {
                return content.ToArray();
            }

            diagnostics.Add(Diagnostic.About(path, ProjectErrors.FileTooLarge()));
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            diagnostics.Add(Diagnostic.About(path, ProjectErrors.CannotRead(FileErrors.Reason(error, path))));
        }

        return null;
    }
}
