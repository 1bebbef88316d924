using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Giotto.Testing;

/// <summary>
/// The values that something has had in a simulation. Each holds until the next change.
/// A check that does not hold throws a <see cref="CheckFailedException"/>.
/// </summary>
/// <typeparam name="T">The type of the values.</typeparam>
[StackTraceHidden]
public sealed class History<T>
{
    private readonly Probe<T> _probe;
    private readonly TimeSpan _start;
    private readonly TimeSpan _limit;

    internal History(Probe<T> probe, TimeSpan start, TimeSpan limit)
    {
        _probe = probe;
        _start = start;
        _limit = limit;
    }

    /// <summary>The first value and each change so far, in order. One logical time can have several.</summary>
    public IReadOnlyList<(TimeSpan Time, T Value)> Changes => _probe.During(_start, End);

    private TimeSpan End => _limit < _probe.Now ? _limit : _probe.Now;

    /// <summary>The value after all instants of a time.</summary>
    public T At(TimeSpan time) => _probe.During(Covered(time), time)[^1].Value;

    /// <summary>The part from a time on, as for a check that leaves out the start.</summary>
    public History<T> From(TimeSpan time) => new(_probe, Covered(time), _limit);

    /// <summary>The part up to and including a time.</summary>
    public History<T> Until(TimeSpan time) => new(_probe, _start, Covered(time));

    /// <summary>The times at which a condition began to hold. That includes the start, if it held then.</summary>
    public IReadOnlyList<TimeSpan> When(Func<T, bool> condition)
    {
        ArgumentNullException.ThrowIfNull(condition);
        List<TimeSpan> times = [];
        var held = false;
        foreach (var (time, value) in Changes)
        {
            var holds = condition(value);
            if (holds && !held)
            {
                times.Add(time);
            }

            held = holds;
        }

        return times;
    }

    /// <summary>Checks that a condition holds for every value.</summary>
    public void Always(Func<T, bool> condition, [CallerArgumentExpression(nameof(condition))] string text = "")
    {
        ArgumentNullException.ThrowIfNull(condition);
        Forbid(value => !condition(value), $"It must always meet '{text}'.");
    }

    /// <summary>Checks that a condition holds for no value.</summary>
    public void Never(Func<T, bool> condition, [CallerArgumentExpression(nameof(condition))] string text = "")
    {
        ArgumentNullException.ThrowIfNull(condition);
        Forbid(condition, $"It must never meet '{text}'.");
    }

    /// <summary>Checks that a condition holds at some moment, no later than a time after each cause.</summary>
    /// <param name="condition">What the value must meet.</param>
    /// <param name="within">The longest that it may take.</param>
    /// <param name="after">The causes, as from <see cref="When"/>. The default is the start of this history.</param>
    /// <param name="text">The condition in messages.</param>
    /// <returns>The longest that it took.</returns>
    public TimeSpan Reaches(
        Func<T, bool> condition,
        TimeSpan within,
        IEnumerable<TimeSpan>? after = null,
        [CallerArgumentExpression(nameof(condition))] string text = "")
    {
        ArgumentNullException.ThrowIfNull(condition);
        ArgumentOutOfRangeException.ThrowIfLessThan(within, TimeSpan.Zero);
        List<TimeSpan> causes = [.. after ?? [_start]];
        return causes.Count > 0
            ? causes.ConvertAll(cause => TimeToReach(condition, Covered(cause), within, text)).Max()
            : throw new CheckFailedException(
                $"What {_probe.Name} is to react to has not happened by {Say(End)}, so nothing was checked.");
    }

    /// <summary>
    /// Checks that the value is from <paramref name="low"/> to <paramref name="high"/> no later than a time after the
    /// start of this history, and stays there until the end.
    /// </summary>
    /// <returns>How long it took to get there for good.</returns>
    public TimeSpan SettlesBetween(T low, T high, TimeSpan within)
    {
        // NaN is below every number in this order, and so is outside every band.
        var order = Comparer<T>.Default;
        ArgumentOutOfRangeException.ThrowIfLessThan(within, TimeSpan.Zero);
        if (order.Compare(low, high) > 0)
        {
            throw new ArgumentException("The band is empty: its low end is above its high end.", nameof(low));
        }

        bool IsInside(T value) => order.Compare(low, value) <= 0 && order.Compare(value, high) <= 0;

        var band = $"between {_probe.Write(low)} and {_probe.Write(high)}";
        if (within >= End - _start)
        {
            throw new CheckFailedException(
                $"The history of {_probe.Name} lasts {Say(End - _start)}, which cannot show that it stays {band} "
                + $"after {Say(within)}. Advance further.");
        }

        var deadline = _start + within;
        From(deadline).Forbid(value => !IsInside(value), $"It must stay {band} from {Say(deadline)} on.");
        return When(IsInside)[^1] - _start;
    }

    private static string Say(TimeSpan time) => HistoryTable.Say(time);

    private TimeSpan Covered(TimeSpan time) => time >= _start && time <= End
        ? time
        : throw new ArgumentOutOfRangeException(
            nameof(time), $"The history of {_probe.Name} goes from {Say(_start)} to {Say(End)}, and lacks {Say(time)}.");

    private void Forbid(Func<T, bool> isWrong, string rule)
    {
        foreach (var (time, value) in Changes)
        {
            if (isWrong(value))
            {
                throw Failure(time, $"At {Say(time)}, {_probe.Name} is {_probe.Write(value)}. {rule}");
            }
        }
    }

    private TimeSpan TimeToReach(Func<T, bool> condition, TimeSpan cause, TimeSpan within, string text)
    {
        var reached = _probe.FirstTime(condition, cause, End);
        if (reached - cause is { } taken && taken <= within)
        {
            return taken;
        }

        var outcome = reached is { } late ? $"It took {Say(late - cause)}."
            : End - cause < within ? $"The history ends before that, at {Say(End)}. Advance further."
            : $"It had not by {Say(End)}.";
        throw Failure(
            End - cause < within ? End : cause + within,
            $"{_probe.Name} must meet '{text}' within {Say(within)} after {Say(cause)}. {outcome}");
    }

    private CheckFailedException Failure(TimeSpan time, string message) =>
        new($"{message}\n\n{HistoryTable.Around(time, _probe)}");
}
