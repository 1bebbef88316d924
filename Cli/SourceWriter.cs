using System.Text;
using Giotto.Text;

namespace Giotto.Cli;

/// <summary>Writes an edited source back as it was saved.</summary>
internal static class SourceWriter
{
    public const string BadEncoding = "its encoding is mixed or damaged, so save it as UTF-8 first";

    private const int Windows1252Page = 1252;

    // The file's encoding is the one that gives its bytes back. The new bytes must also be read as what was written.
    public static byte[]? EncodeLike(byte[] original, string text, string edited)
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
            select (byte[])[.. mark, .. encoding.GetBytes(edited)];
        return candidates.FirstOrDefault(content => TextDecoder.Decode(content) == edited);
    }

    // A link stays a link, and the file keeps its permissions. Returns the reason of a failure.
    public static string? Replace(string path, byte[] content)
    {
        try
        {
            var exists = File.Exists(path);
            var link = exists ? File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true) : null;
            var target = link?.FullName ?? path;
            OutputFile.Replace(target, stream =>
            {
                if (exists && !OperatingSystem.IsWindows() && stream is FileStream file)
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
