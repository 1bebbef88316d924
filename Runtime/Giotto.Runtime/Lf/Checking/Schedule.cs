using System.Globalization;
using static Giotto.Text.Wording;

namespace Giotto.Lf.Checking;

/// <summary>The index of a move among those of a state, and of the choice that it is made with.</summary>
internal readonly record struct Turn(int Move, int Choice)
{
    public override string ToString() =>
        Choice > 0 ? FormattableString.Invariant($"{Move}_{Choice}") : FormattableString.Invariant($"{Move}");
}

/// <summary>
/// A way through a program, as in <c>ct.0.1_7.2-0x500.s</c>: the grain and the clock, then the turns, of which
/// <c>2-0x500</c> is 500 rounds of two, and an <c>s</c> if it ends with some processes stuck while others go on.
/// </summary>
internal sealed record Schedule(Grain Grain, ClockModel Clock, IEnumerable<Turn> Turns, bool EndsInStandstill)
{
    private const string StandstillMark = ".s";

    // By the value of a ClockModel.
    private static readonly string[] ClockLetters = ["", "r", "t"];

    public static Schedule Parse(string text)
    {
        var endsInStandstill = text.EndsWith(StandstillMark, StringComparison.Ordinal);
        var words = text[..^(endsInStandstill ? StandstillMark.Length : 0)].Split('.');
        if (words[0] is not [var grain, .. var clock] || !Enum.IsDefined((Grain)grain) || !ClockLetters.Contains(clock))
        {
            throw Misfit(text);
        }

        int Number(string digits) =>
            int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var value)
                ? value
                : throw Misfit(text);
        Turn TurnOf(string word) => word.Split('_', 2) is [var move, var choice]
            ? new Turn(Number(move), Number(choice))
            : new Turn(Number(word), 0);
        IEnumerable<Turn> TurnsOf(string word) => word.Split('x', 2) is [var round, var count]
            ? Enumerable.Repeat(Array.ConvertAll(round.Split('-'), TurnOf), Number(count)).SelectMany(turns => turns)
            : [TurnOf(word)];
        var stretches = Array.ConvertAll(words[1..], TurnsOf);
        var model = (ClockModel)Array.IndexOf(ClockLetters, clock);
        return new Schedule((Grain)grain, model, stretches.SelectMany(turns => turns), endsInStandstill);
    }

    public static GiottoException Misfit(string text) => RunErrors.BadCheck(
        $"{Quote(text)} is not a schedule of this program. "
        + "It replays only on the sources and ranges that it was found with.");

    public override string ToString()
    {
        List<Turn> turns = [.. Turns];
        string Word(Repeat repeat)
        {
            var round = string.Join('-', turns.GetRange(repeat.Start, repeat.Period));
            return repeat.Rounds == 1 ? $".{round}" : FormattableString.Invariant($".{round}x{repeat.Rounds}");
        }

        var words = string.Concat(Repeats.In(turns).Select(Word));
        return $"{(char)Grain}{ClockLetters[(int)Clock]}{words}{(EndsInStandstill ? StandstillMark : "")}";
    }
}
