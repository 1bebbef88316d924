using System.Text;

namespace Giotto.Tests;

/// <summary>The ways in which people save a text.</summary>
internal static class SavedForms
{
    public static IEnumerable<string> All => ["mark", "utf-16", "utf-16 big-endian", "utf-16 unmarked", "windows-1252", "cr", "crlf", "pdf"];

    public static byte[] Save(string text, string form) => form switch
    {
        "mark" => Marked(Encoding.UTF8, text),
        "utf-16" => Marked(Encoding.Unicode, text.ReplaceLineEndings("\r\n")),
        "utf-16 big-endian" => Marked(Encoding.BigEndianUnicode, text),
        "utf-16 unmarked" => Encoding.Unicode.GetBytes(text),
        "windows-1252" => CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetBytes(Pasted(text)),
        "cr" => Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r")),
        "crlf" => Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r\n")),
        "pdf" => Encoding.UTF8.GetBytes(Pasted(text).Replace("\n", "\u200B\n", StringComparison.Ordinal)),
        _ => Encoding.UTF8.GetBytes(text),
    };

    private static byte[] Marked(Encoding encoding, string text) => [.. encoding.GetPreamble(), .. encoding.GetBytes(text)];

    private static string Pasted(string text) => text.Replace(' ', '\u00A0');
}
