using System.Text;
using Giotto.Compiler;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl.Formatting;
using Giotto.Diagnostics;
using Giotto.Text;

namespace Giotto.Cli;

/// <summary>Formats a file on disk, in the encoding that it has.</summary>
internal static class FileFormatter
{
    private const int Windows1252Page = 1252;

    /// <returns>Whether the file was untidy, and has been tidied if <paramref name="writes"/> is set.</returns>
    public static bool Format(string path, bool writes, List<Diagnostic> problems)
    {
        if (!FileCompiler.IsSource(path))
        {
            problems.Add(Diagnostic.About(path, ProjectErrors.UnknownFileKind([".tdl"])));
            return false;
        }

        if (SourceReader.ReadBytes(path, SourceReader.MostBytes, ProjectErrors.FileTooLarge(), problems) is not { } bytes
            || FileCompiler.ExtensionOf(path) != ".tdl")
        {
            return false;
        }

        var source = new SourceFile(path, TextDecoder.Decode(bytes));
        var (tidy, errors) = TdlFormatter.Format(source);
        problems.AddRange(errors);
        if (tidy is null || tidy == source.Text)
        {
            return false;
        }

        var failure = !writes ? null
            : EncodeLike(bytes, source.Text, tidy) is { } content ? Replace(path, content)
            : "its encoding is mixed or damaged, so save it as UTF-8 first";
        if (failure is not null)
        {
            problems.Add(Diagnostic.About(path, ProjectErrors.CannotWrite(failure)));
        }

        return failure is null;
    }

    // The file's encoding is the one that gives its bytes back. The new bytes must also be read as what was written.
    private static byte[]? EncodeLike(byte[] original, string text, string tidy)
    {
        Encoding[] encodings =
        [
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            Encoding.UTF32,
            new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            CodePagesEncodingProvider.Instance.GetEncoding(Windows1252Page)!,
        ];
        var candidates =
            from encoding in encodings
            from mark in new[] { [], encoding.GetPreamble() }
            where original.AsSpan().SequenceEqual([.. mark, .. encoding.GetBytes(text)])
            select (byte[])[.. mark, .. encoding.GetBytes(tidy)];
        return candidates.FirstOrDefault(content => TextDecoder.Decode(content) == tidy);
    }

    // A link stays a link, and the file keeps its permissions. Returns the reason of a failure.
    private static string? Replace(string path, byte[] content)
    {
        try
        {
            var target = File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName ?? path;
            OutputFile.Replace(target, stream =>
            {
                if (!OperatingSystem.IsWindows() && stream is FileStream file)
                {
                    File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(target));
                }

                stream.Write(content);
            });
            return null;
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            return FileErrors.Reason(error, path);
        }
    }
}
