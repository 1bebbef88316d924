using Giotto.Compiler.Source;
using Giotto.Diagnostics;

namespace Giotto.Compiler.Parsing;

/// <summary>Names characters that no language accepts, above all those that word processors put in place of ASCII.</summary>
internal static class BadCharacters
{
    public static Token At(string text, int offset)
    {
        var length = char.IsSurrogatePair(text, offset) ? 2 : 1;
        var character = text.Substring(offset, length);
        var code = length == 2 ? char.ConvertToUtf32(text, offset) : text[offset];
        var shown = char.IsControl(text[offset]) || (length == 1 && char.IsSurrogate(text[offset])) ? "" : $"'{character}' ";
        var (name, remedy) = Explain(text[offset]);
        var description = code is > 32 and < 127 ? shown.TrimEnd() : $"{shown}(U+{code:X4}{name})";
        var problem = SyntaxErrors.BadCharacter(description, remedy);
        return new Token(TokenKind.Invalid, character, new TextSpan(offset, offset + length), problem);
    }

    private static (string Name, string Remedy) Explain(char c) => c switch
    {
        '\u2018' or '\u2019' or '\u201A' => (", a curly quote", "Use a straight one: '"),
        '\u201C' or '\u201D' or '\u201E' => (", a curly quote", "Use a straight one: \""),
        (>= '\u2010' and <= '\u2015') or '\u2212' => (", a dash", "Use the plain minus: -"),
        '\u00B5' or '\u03BC' => (", the micro sign", "Write microseconds as 'us'."),
        '\u037E' => (", a Greek question mark", "Use a semicolon."),
        >= '\uFF01' and <= '\uFF5E' => (", a full-width form", $"Use the plain '{(char)(c - 0xFEE0)}'."),
        >= '\uFB00' and <= '\uFB06' => (", a ligature", "Type its letters one by one."),
        >= '\u0370' and <= '\u03FF' => (", a Greek letter", "Names use A to Z, a to z, digits and '_'."),
        >= '\u0400' and <= '\u04FF' => (", a Cyrillic letter", "Names use A to Z, a to z, digits and '_'."),
        '\0' => ("", "Save the file as UTF-8 text."),
        _ when char.IsLetter(c) => ("", "Names use A to Z, a to z, digits and '_'."),
        _ => ("", "Remove it."),
    };
}
