using System.Globalization;
using Giotto.Kernel;
using Giotto.Tracing;

namespace Giotto.Cli.Diff;

/// <summary>
/// Reads two traces in step, and keeps no more than the rows of one time. Those may come in another order, as the rows
/// of several nodes do, unless they have the same kind and name.
/// </summary>
internal sealed class TraceComparison
{
    // They tell how a run went in real time. What follows from them for its values is in other rows.
    private static readonly string[] RealTimeKinds =
    [
        RowFormatter.ExecutionKind, "overrun", "miss", RowFormatter.InitKind, RowFormatter.ReadKind,
        NodeRecording.JoinedKind, NodeRecording.ReceivedKind,
    ];

    private readonly Dictionary<(string Kind, string Name), Queue<KeptRow>> _unmatched = [];
    private readonly List<Difference> _ofInstant = [];
    private readonly bool[] _hasMetKind = new bool[RealTimeKinds.Length];

    private TraceComparison(TraceStream a, TraceStream b)
    {
        A = a;
        B = b;
    }

    public TraceStream A { get; }

    public TraceStream B { get; }

    public Differences Differences { get; } = new();

    public long EqualRows { get; private set; }

    public IEnumerable<string> KindsLeftOut => RealTimeKinds.Where((_, index) => _hasMetKind[index]);

    /// <exception cref="GiottoException">A file cannot be read, has a malformed row, or none to compare.</exception>
    public static TraceComparison Of(TraceStream a, TraceStream b)
    {
        var comparison = new TraceComparison(a, b);
        while (!a.IsAtEnd || !b.IsAtEnd)
        {
            comparison.CompareInstant(Math.Min(a.Time, b.Time));
        }

        var hasRows = a.LastTime >= 0 || b.LastTime >= 0;
        return hasRows && comparison is { EqualRows: 0, Differences.Count: 0 }
            ? throw TraceErrors.NothingToCompare(a.Path, b.Path)
            : comparison;
    }

    private static KeptRow Keep(TraceStream trace) => new(trace.Rows.Path, trace.Rows.Line, trace.Rows.Value.ToString());

    private static (string Kind, string Name) KeyOf(TraceStream trace) => (trace.Rows.Kind.ToString(), trace.Rows.Name.ToString());

    private static bool IsInGap(TraceStream trace, long time)
    {
        for (var index = trace.Gaps.Count - 1; index >= 0 && trace.Gaps[index].To >= time; index--)
        {
            if (trace.Gaps[index].From <= time)
            {
                return true;
            }
        }

        return false;
    }

    private static T? Number<T>(TraceStream trace, string text)
        where T : struct, System.Numerics.INumber<T> =>
        T.TryParse(trace.Numbers.Plain(text), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;

    private void CompareInstant(long time)
    {
        var equal = 0L;
        while (HasRowAt(A, time) && HasRowAt(B, time) && AreAlike(A.Rows, B.Rows))
        {
            equal++;
            A.Advance();
            B.Advance();
        }

        equal += MatchInAnyOrder(time);
        if (!IsInGap(A, time) && !IsInGap(B, time))
        {
            EqualRows += equal;
            foreach (var difference in _ofInstant)
            {
                Differences.Add(difference);
            }
        }

        _ofInstant.Clear();

        static bool AreAlike(TraceRows a, TraceRows b) =>
            a.Name.SequenceEqual(b.Name) && a.Kind.SequenceEqual(b.Kind) && a.Value.SequenceEqual(b.Value);
    }

    /// <returns>How many of the remaining rows of this time are equal.</returns>
    private long MatchInAnyOrder(long time)
    {
        for (; HasRowAt(A, time); A.Advance())
        {
            var key = KeyOf(A);
            _unmatched.TryAdd(key, []);
            _unmatched[key].Enqueue(Keep(A));
        }

        var equal = 0L;
        for (; HasRowAt(B, time); B.Advance())
        {
            var key = KeyOf(B);
            var other = _unmatched.TryGetValue(key, out var queue) && queue.Count > 0 ? queue.Dequeue() : null;
            var row = Keep(B);
            if (other is not null && IsSameValue(other.Value, row.Value))
            {
                equal++;
            }
            else
            {
                _ofInstant.Add(new Difference(time, key.Kind, key.Name, other, row));
            }
        }

        foreach (var (key, left) in _unmatched)
        {
            while (left.TryDequeue(out var row))
            {
                _ofInstant.Add(new Difference(time, key.Kind, key.Name, row, null));
            }
        }

        _unmatched.Clear();
        return equal;
    }

    // Moves past the rows of this time that are not compared.
    private bool HasRowAt(TraceStream trace, long time)
    {
        while (trace.Time == time && !IsCompared(trace.Rows))
        {
            trace.Advance();
        }

        return trace.Time == time;
    }

    private bool IsCompared(TraceRows row)
    {
        var kind = row.Kind;
        for (var index = 0; index < RealTimeKinds.Length; index++)
        {
            if (kind.SequenceEqual(RealTimeKinds[index]))
            {
                _hasMetKind[index] = true;
                return false;
            }
        }

        return A.Only.Includes(row.Name) && B.Only.Includes(row.Name);
    }

    // A run writes each value in one way, so between two runs '007' and '7' are different texts. A spreadsheet has other ways.
    private bool IsSameValue(string a, string b)
    {
        if (a == b || (A.Rows.HasOurHeader && B.Rows.HasOurHeader))
        {
            return a == b;
        }

        if (bool.TryParse(a, out var first) && bool.TryParse(b, out var second))
        {
            return first == second;
        }

        // A double tells tiny numbers apart, and a decimal long ones.
        return Number<double>(A, a) is { } number && number.Equals(Number<double>(B, b))
            && Number<decimal>(A, a) == Number<decimal>(B, b);
    }
}
