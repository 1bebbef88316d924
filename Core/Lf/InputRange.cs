namespace Giotto.Lf;

/// <summary>The values that the model checker lets an input take, as in <c>rx.Byte = 0..3, 0FFH</c>.</summary>
internal sealed record InputRange(string Name, IReadOnlyList<(long First, long Last)> Spans)
{
    public const string Form = "a name and its values, as in 'rx.Byte = 0..3, 255' or '3F8H = 0, 1'";

    /// <summary>The device address that it names, if it does not name a message.</summary>
    public long? Address => LfFacts.Number(Name);

    /// <returns>Null if the text is not of the <see cref="Form"/>.</returns>
    public static InputRange? Parse(string text)
    {
        static long? Bound(string word) => word.Trim() is ['-', .. var digits] ? -LfFacts.Number(digits) : LfFacts.Number(word.Trim());
        if (text.Split('=') is not [var name, var list] || name.Trim().Length == 0)
        {
            return null;
        }

        var spans = list.Split(',').Select(item => item.Split([".."], 2, StringSplitOptions.None)).Select(ends => (Bound(ends[0]), Bound(ends[^1]))).ToList();
        return spans.TrueForAll(span => span.Item1 <= span.Item2) ? new(name.Trim(), spans.ConvertAll(span => (span.Item1!.Value, span.Item2!.Value))) : null;
    }
}
