using System.Buffers;
using System.Globalization;
using Giotto.Text;

namespace Giotto.Ports;

/// <summary>
/// Reads numbers as spreadsheets save them: with a decimal point or comma, and with or without groups of thousands.
/// It keeps what a file has shown of its decimal mark, since <c>1,250</c> alone can be read in two ways.
/// </summary>
internal sealed class SheetNumbers
{
    private const string Marks = ".,";

    private static readonly SearchValues<char> Digits = SearchValues.Create("0123456789");
    private static readonly SearchValues<char> Grouping = SearchValues.Create(".,' \u00A0\u202F\u2019");

    private readonly CharBuffer _plain = new();
    private readonly bool[] _isDecimalMark = new bool[Marks.Length];
    private readonly (long Line, string Text)?[] _doubts = new (long, string)?[Marks.Length];

    /// <summary>The line that the next value is from.</summary>
    public long Line { get; set; }

    /// <summary>Whether a whole number has the form to which spreadsheets round one of twelve digits or more.</summary>
    public static bool IsRounded(ReadOnlySpan<char> text) =>
        text is [.., 'E', '+', >= '1' and <= '9', _] and not [.., '1', '0'];

    /// <summary>Whether a spreadsheet's scientific format shows fewer digits than the whole number has.</summary>
    public static bool HidesDigits(ReadOnlySpan<char> text) =>
        text.IndexOf('E') is > 0 and var end
        && text[..end].LastIndexOfAny(Marks) is >= 0 and var point
        && int.TryParse(text[(end + 1)..], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var exponent)
        && exponent > end - point - 1
        && text[..end].ContainsAnyInRange('1', '9');

    /// <summary>The invariant spelling of a number. Any other text is returned as it is.</summary>
    public ReadOnlySpan<char> Plain(ReadOnlySpan<char> text)
    {
        if (!Split(text, out var mark, out var isDoubtful))
        {
            return text;
        }

        if (isDoubtful)
        {
            _doubts[mark] ??= (Line, text.ToString());
        }
        else if (mark >= 0)
        {
            _isDecimalMark[mark] = true;
        }

        return _plain.Span;
    }

    /// <summary>A time in whole microseconds, or null. As it is whole, the mark in <c>1,250</c> can only group.</summary>
    public long? Time(ReadOnlySpan<char> text)
    {
        if (long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var time))
        {
            return time;
        }

        // A format with three decimals would make 1.000 mean 1.
        // One that hides digits has most likely rounded them away, unless those that it shows end in 0.
        return !Split(text, out _, out var isDoubtful) || IsRounded(text)
            || (HidesDigits(text) && text[text.IndexOf('E') - 1] != '0')
            || (!isDoubtful && _plain.Span.EndsWith(".000"))
            || !decimal.TryParse(_plain.Span, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? null
            : (isDoubtful ? 1_000 * number : number) is >= 0 and <= long.MaxValue and var whole && decimal.IsInteger(whole) ? (long)whole : null;
    }

    /// <summary>The first number whose mark neither the other numbers nor the separator explain.</summary>
    public (long Line, string Message)? FindAmbiguity(char separator)
    {
        for (var mark = 0; mark < Marks.Length; mark++)
        {
            var isUsual = Marks[mark] == (separator == ';' ? ',' : '.');
            if (_doubts[mark] is var (line, text) && (_isDecimalMark[1 - mark] || !(_isDecimalMark[mark] || isUsual)))
            {
                var thousands = text.Replace($"{Marks[mark]}", "", StringComparison.Ordinal);
                var doubt = $"In {Wording.Quote(text)}, the '{Marks[mark]}' may mark decimals or thousands.";
                return (line, $"{doubt} Write {text}0 or {thousands}.");
            }
        }

        return null;
    }

    private static bool IsDigits(ReadOnlySpan<char> text) => !text.ContainsAnyExcept(Digits);

    // Leaves the invariant spelling in the buffer. The mark is an index into Marks, or -1.
    private bool Split(ReadOnlySpan<char> text, out int mark, out bool isDoubtful)
    {
        _plain.Length = 0;
        if (text is [('-' or '+' or '\u2212') and var sign, .. var unsigned])
        {
            _plain.Append(sign == '+' ? "" : "-");
            text = unsigned;
        }

        var mantissa = text.IndexOfAny('e', 'E') is >= 0 and var exponent ? text[..exponent] : text;
        var point = mantissa.LastIndexOfAny(Marks) is >= 0 and var last && mantissa.Count(mantissa[last]) == 1
            ? last
            : mantissa.Length;
        var whole = mantissa[..point];
        mark = point < mantissa.Length ? Marks.IndexOf(mantissa[point]) : -1;
        isDoubtful = mark >= 0 && text.Length == point + 4 && whole is [not '0', ..] and { Length: <= 3 } && IsDigits(whole) && IsDigits(text[(point + 1)..]);
        if (!AppendWhole(whole))
        {
            return false;
        }

        _plain.Append(mark < 0 ? "" : ".").Append(text[(mark < 0 ? point : point + 1)..]);
        return true;
    }

    private bool AppendWhole(ReadOnlySpan<char> whole)
    {
        var first = whole.IndexOfAny(Grouping) is >= 0 and var found ? found : whole.Length;
        if (!IsDigits(whole[..first])
            || (first < whole.Length && (first is 0 or > 3 || whole[0] == '0' || (whole.Length - first) % 4 != 0)))
        {
            return false;
        }

        _plain.Append(whole[..first]);
        for (var at = first; at < whole.Length; at += 4)
        {
            if (whole[at] != whole[first] || !IsDigits(whole.Slice(at + 1, 3)))
            {
                return false;
            }

            _plain.Append(whole.Slice(at + 1, 3));
        }

        return true;
    }
}
