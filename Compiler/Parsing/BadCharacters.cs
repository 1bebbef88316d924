using Giotto.Compiler.Source;
using Giotto.Diagnostics;
using Giotto.Text;

namespace Giotto.Compiler.Parsing;

internal static class BadCharacters
{
    /// <summary>The token for a character that no rule of a language accepts.</summary>
    public static Token At(string text, int offset)
    {
        var (first, length) = (text[offset], char.IsSurrogatePair(text, offset) ? 2 : 1);
        var remedy = LookAlikes.Remedy(first)
            ?? (first == '\0' ? "Save the file as UTF-8 text." : char.IsLetter(first) ? LookAlikes.PlainNames : Otherwise(first));
        var problem = SyntaxErrors.BadCharacter(LookAlikes.Describe(text, offset), remedy);
        return new Token(TokenKind.Invalid, text.Substring(offset, length), new TextSpan(offset, offset + length), problem);
    }

    // To remove an operator would change what the program means.
    private static string Otherwise(char character) =>
        character is > ' ' and < '\u007F' ? "It has no meaning in this language." : "Remove it.";
}
