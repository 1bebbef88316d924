using Giotto.Compiler;
using static Giotto.Text.Wording;

namespace Giotto.Diagnostics;

/// <summary>GIO1001 to GIO1999: text that no grammar accepts, in any language.</summary>
internal static class SyntaxErrors
{
    public static Problem Expected(IEnumerable<string> expected, string found, string remedy) =>
        new(1001, $"Expected {Join(expected, "or")}, but found {found}.{remedy}");

    public static Problem Missing(string symbol, string after) => new(1002, $"'{symbol}' is missing after {Quote(after)}. Add it.");

    public static Problem BadCharacter(string description, string remedy) =>
        new(1003, $"The character {description} cannot be used here. {remedy}");

    public static Problem OpenComment(string close) => new(1004, $"This comment never ends. Close it with '{close}'.");

    public static Problem OpenString(string quote) => new(1005, $"This string does not end on its line. Close it with {quote}.");

    public static Problem CannotBePublic(string what) => new(1007, $"{what} cannot be public. Remove 'public'.");

    public static Problem NameTooLong() => new(1008, $"This name is longer than {Limits.NameLength} characters. Shorten it.");

    public static Problem TextAfterEnd(string unit, string closer) =>
        new(1009, $"This text follows the end of the {unit}. Look for an extra '{closer}' above, or move it to a file of its own.");

    public static Problem NestedTooDeeply() => new(1010, $"This is nested more than {Limits.Nesting} deep. Flatten it.");

    public static Problem ExpressionTooLong() =>
        new(1011, $"This expression has more than {Limits.ExpressionDepth} operators in a row. Split it into assignments.");

    public static Problem ForeignHabit(string advice) => new(1012, advice);

    public static Problem LinguaFranca() => new(
        1013,
        "This file is written in Lingua Franca. Giotto's LF is another language with the same extension. "
        + "Leave the file out with <GiottoSource Remove=\"…\" /> in the project, or write its timing in TDL.");
}
