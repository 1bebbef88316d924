using Giotto.Cli.Tuning.Model;
using static Giotto.Arithmetic;

namespace Giotto.Cli.Tuning.Search;

/// <summary>Which knob passes data to which, and the moves that keep a reader right behind its writer.</summary>
internal sealed class Flow
{
    private readonly Timetable _table;
    private readonly Steps _steps;
    private readonly ILookup<Knob, Edge> _incoming;
    private readonly ILookup<Knob, Edge> _outgoing;

    public Flow(Timetable table, Steps steps)
    {
        _table = table;
        _steps = steps;
        var edges = table.Goals
            .SelectMany(goal => goal.Routes)
            .SelectMany(route => route.Knobs.Zip(route.Knobs.Skip(1)))
            .Where(pair => pair.First != pair.Second)
            .Distinct()
            .Select(pair => new Edge(pair.First, pair.Second))
            .ToList();
        _incoming = edges.ToLookup(edge => edge.Reader);
        _outgoing = edges.ToLookup(edge => edge.Writer);
        Order = WritersFirst();
    }

    /// <summary>Each writer comes before its readers, except where they form a cycle.</summary>
    public List<Knob> Order { get; }

    /// <summary>The distances between the releases of two knobs differ by multiples of this.</summary>
    public static long GridOf(Knob first, Knob second)
    {
        var frequencies = first.Window.Frequency / Divisor(first.Window.Frequency, second.Window.Frequency)
            * second.Window.Frequency;
        return Math.Max(1, Divisor(first.Window.Period, second.Window.Period) / frequencies);
    }

    /// <summary>Gives each knob a LET, and lets it begin as soon as all its writers have ended.</summary>
    public void Align(Func<Knob, long> letOf)
    {
        var ends = new long?[Order.Count];
        foreach (var knob in Order)
        {
            var ready = _incoming[knob].Max(edge => ends[edge.Writer.Id]) ?? knob.Openings.FirstOrDefault();
            _table.Set(knob, knob.From(ready, letOf(knob)));
            ends[knob.Id] = ready + knob.OffsetAt(knob.Offset - ready) + knob.Let;
        }
    }

    /// <summary>Changes some LETs, and moves their readers so that each job still reads the same job.</summary>
    public void Resize(Dictionary<Knob, long> lets)
    {
        _steps.Spend(10 * Order.Count);
        var slacks = Order.ConvertAll(knob => _incoming[knob].Select(edge => (edge.Writer, edge.Slack)).ToList());
        var endMoves = new long[Order.Count];
        foreach (var (knob, writers) in Order.Zip(slacks))
        {
            // Only a reader that was right behind a writer follows it to an earlier time.
            var least = writers.Exists(item => item.Slack == 0) ? long.MinValue : 0;
            var move = writers.Select(item => endMoves[item.Writer.Id] - item.Slack).Append(least).Max();
            var let = lets.GetValueOrDefault(knob, knob.Let);
            if (move != 0 || let != knob.Let)
            {
                var timing = knob.From(knob.Offset + move, let);
                var detour = knob.OffsetAt(timing.Offset - knob.OffsetAt(knob.Offset + move));
                var oldLet = knob.Let;
                _table.Set(knob, timing);
                endMoves[knob.Id] = (knob.MovesOffset ? move + detour : 0) + knob.Let - oldLet;
            }
        }
    }

    /// <summary>A knob, and all that follow it with no time to spare.</summary>
    public List<Knob> WithReaders(Knob knob) =>
        Reach(knob, from => _outgoing[from].Where(edge => edge.Slack == 0).Select(edge => edge.Reader));

    /// <summary>A knob, and all that it follows with no time to spare.</summary>
    public List<Knob> WithWriters(Knob knob) =>
        Reach(knob, from => _incoming[from].Where(edge => edge.Slack == 0).Select(edge => edge.Writer));

    /// <summary>A knob, and all that chains connect to it.</summary>
    public List<Knob> WithAll(Knob knob) => Reach(
        knob, from => _outgoing[from].Select(edge => edge.Reader).Concat(_incoming[from].Select(edge => edge.Writer)));

    /// <summary>The least move after which it is as close behind each writer as before. It is 0 with no writer.</summary>
    public long StrideBehindWriters(Knob knob) => StrideOf(_incoming[knob]);

    /// <summary>The same towards its readers.</summary>
    public long StrideBeforeReaders(Knob knob) => StrideOf(_outgoing[knob]);

    private static long StrideOf(IEnumerable<Edge> edges) =>
        edges.Any() ? Multiple(edges.Select(edge => edge.Grid)) ?? 0 : 0;

    private List<Knob> Reach(Knob start, Func<Knob, IEnumerable<Knob>> next)
    {
        List<Knob> found = [start];
        HashSet<Knob> seen = [start];
        for (var index = 0; index < found.Count; index++)
        {
            found.AddRange(next(found[index]).Where(seen.Add));
        }

        _steps.Spend(15 * found.Count);
        return found;
    }

    private List<Knob> WritersFirst()
    {
        var waiting = _table.Knobs.ConvertAll(knob => _incoming[knob].Count());
        var ready = new PriorityQueue<Knob, (int Writers, int Id)>(
            _table.Knobs.Select(knob => (knob, (Math.Sign(waiting[knob.Id]), knob.Id))));
        List<Knob> order = [];
        HashSet<Knob> placed = [];
        while (ready.TryDequeue(out var knob, out _))
        {
            if (placed.Add(knob))
            {
                order.Add(knob);
                var freed = _outgoing[knob].Select(edge => edge.Reader).Where(reader => --waiting[reader.Id] == 0);
                ready.EnqueueRange(freed.Select(reader => (reader, (0, reader.Id))));
            }
        }

        return order;
    }

    private sealed class Edge(Knob writer, Knob reader)
    {
        public Knob Writer { get; } = writer;

        public Knob Reader { get; } = reader;

        public long Grid { get; } = GridOf(writer, reader);

        /// <summary>How much later the writer can end before any of its jobs misses a job of the reader.</summary>
        public long Slack
        {
            get
            {
                var distance = Reader.Offset - Writer.Offset - Writer.Let;
                var slack = distance - RoundDown(distance, Grid);

                // Uneven slots begin up to a microsecond early.
                var isRounding = Writer.Window.Frequency + (long)Reader.Window.Frequency > 2
                    && Math.Min(slack, Grid - slack) <= 2;
                return isRounding ? 0 : slack;
            }
        }
    }
}
