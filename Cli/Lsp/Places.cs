using Giotto.Compiler.Source;

namespace Giotto.Cli.Lsp;

/// <summary>Converts between the compiler's paths and offsets, and the protocol's URIs and positions.</summary>
internal static class Places
{
    private const string FileScheme = "file:";

    /// <summary>Null unless the URI is that of a file. <see cref="Uri"/> would misread a drive with an escaped colon.</summary>
    public static string? PathOf(string uri)
    {
        if (!uri.StartsWith(FileScheme, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        var path = Uri.UnescapeDataString(uri[FileScheme.Length..]);
        path = path.StartsWith("///", StringComparison.Ordinal) ? path[2..]
            : path.StartsWith("//localhost/", StringComparison.Ordinal) ? path["//localhost".Length..]
            : path;
        path = OperatingSystem.IsWindows() && path is ['/', _, ':', ..] ? char.ToUpperInvariant(path[1]) + path[2..] : path;
        return Path.IsPathRooted(path) && !path.Contains('\0', StringComparison.Ordinal) ? Path.GetFullPath(path) : null;
    }

    public static string UriOf(string path)
    {
        var parts = path.Split(Path.DirectorySeparatorChar).Select((part, index) => index == 0 ? part : Uri.EscapeDataString(part));
        var escaped = string.Join('/', parts);
        return FileScheme + escaped switch
        {
            ['/', '/', ..] => escaped,
            ['/', ..] => "//" + escaped,
            _ => "///" + escaped,
        };
    }

    public static TextRange RangeOf(this SourceFile file, TextSpan span) => new(file.PositionOf(span.Start), file.PositionOf(span.End));

    /// <summary>A position beyond the end of its line, or of the text, stands for that end.</summary>
    public static int OffsetOf(this SourceFile file, Position position)
    {
        if (position.Line >= file.Locate(file.Text.Length).Line)
        {
            return file.Text.Length;
        }

        var start = file.StartOf(Math.Max(0, position.Line) + 1);
        var length = file.Text.AsSpan(start).IndexOfAny('\r', '\n') is >= 0 and var end ? end : file.Text.Length - start;
        return start + Math.Clamp(position.Character, 0, length);
    }

    /// <summary>Whether a cursor is in a span or at one of its ends.</summary>
    public static bool Touches(this TextSpan span, int offset) => span.Start <= offset && offset <= span.End;

    private static Position PositionOf(this SourceFile file, int offset)
    {
        var (line, column) = file.Locate(offset);
        return new Position(line - 1, column - 1);
    }
}
