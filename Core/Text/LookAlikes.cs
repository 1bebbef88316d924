namespace Giotto.Text;

/// <summary>Names the characters that word processors and PDFs put in place of ASCII.</summary>
internal static class LookAlikes
{
    public const string PlainNames = "Names use A to Z, a to z, digits and '_'.";

    /// <summary>Includes the non-breaking spaces and invisible marks that text picks up in documents.</summary>
    public static bool IsSpace(char c) => char.IsWhiteSpace(c) || c is '\uFEFF' or '\u200B';

    /// <summary>The character at an offset, as in <c>'–' (U+2013, a dash)</c>.</summary>
    public static string Describe(string text, int offset)
    {
        var isPair = char.IsSurrogatePair(text, offset);
        var code = isPair ? char.ConvertToUtf32(text, offset) : text[offset];
        var shown = isPair || !(IsInvisible(text[offset]) || char.IsSurrogate(text[offset])) ? $"'{text.Substring(offset, isPair ? 2 : 1)}' " : "";
        return code is > 32 and < 127 ? shown.TrimEnd() : $"{shown}(U+{code:X4}{(Explain(text[offset]) is var (name, _) ? $", {name}" : "")})";
    }

    /// <summary>What to write in a character's place, if it is a look-alike.</summary>
    public static string? Remedy(char c) => Explain(c)?.Remedy;

    /// <summary>A sentence on the first look-alike in a text, after a space, or nothing.</summary>
    public static string Note(string text) => Enumerable.Range(0, text.Length).Where(offset => Explain(text[offset]) is not null)
        .Select(offset => $" Mind the character {Describe(text, offset)}.")
        .FirstOrDefault() ?? "";

    private static bool IsInvisible(char c) => char.IsControl(c) || char.GetUnicodeCategory(c) == System.Globalization.UnicodeCategory.Format;

    private static (string Name, string Remedy)? Explain(char c) => c switch
    {
        '\u2018' or '\u2019' or '\u201A' or '\u201B' => ("a curly quote", "Use a straight one: '"),
        '\u201C' or '\u201D' or '\u201E' or '\u201F' => ("a curly quote", "Use a straight one: \""),
        '\u00B4' or '\u02BC' or '\u2032' => ("an accent or a prime", "Use a straight quote: '"),
        '\u00AB' or '\u00BB' or '\u2033' => ("a typeset quote", "Use a straight one: \""),
        (>= '\u2010' and <= '\u2015') or '\u2212' => ("a dash", "Use the plain minus: -"),
        '\u00B5' or '\u03BC' => ("the micro sign", "Write microseconds as 'us'."),
        '\u037E' => ("a Greek question mark", "Use a semicolon."),
        '\u2026' => ("an ellipsis", "Type each dot."),
        '\u00D7' or '\u2217' or '\u22C5' => Typeset("*"),
        '\u00F7' or '\u2044' or '\u2215' => Typeset("/"),
        '\u2223' => Typeset("|"),
        '\u2236' => Typeset(":"),
        '\u2254' => Typeset(":="),
        '\u2264' => Typeset("<="),
        '\u2265' => Typeset(">="),
        '\u02DC' or '\u223C' => Typeset("~"),
        '\u2260' => ("a typeset sign", "Type the language's operator for 'not equal'."),
        >= '\uFF01' and <= '\uFF5E' => ("a full-width form", $"Use the plain '{(char)(c - 0xFEE0)}'."),
        >= '\uFB00' and <= '\uFB06' => ("a ligature", "Type its letters one by one."),
        >= '\u0370' and <= '\u03FF' => ("a Greek letter", PlainNames),
        >= '\u0400' and <= '\u04FF' => ("a Cyrillic letter", PlainNames),
        '\uFFFD' => ("the mark of a byte that was not decoded", "Save the file as UTF-8 text."),
        > '\u009F' when IsInvisible(c) => ("an invisible mark", "Remove it."),
        _ => null,
    };

    private static (string, string) Typeset(string plain) => ("a typeset sign", $"Use the plain '{plain}'.");
}
