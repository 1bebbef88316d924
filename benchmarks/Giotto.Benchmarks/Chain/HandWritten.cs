using System.Globalization;
using System.Text;

namespace Giotto.Benchmarks;

/// <summary>The chain of Link.tdl.in as plain loops over arrays, with the same values at the same ticks.</summary>
internal sealed class HandWritten
{
    public const int TicksPerPeriod = 100;

    private static readonly int[] Periods = [1, 2, 5, 10, 10, 10, 20, 20, 50, 100];

    private readonly int[] _published;
    private readonly int[] _private;
    private readonly int[] _source;
    private readonly int[] _period;
    private readonly long[] _next;
    private readonly int[][] _due;
    private long _tick;

    public HandWritten(int modules)
    {
        var tasks = Enumerable.Range(0, modules * Periods.Length).ToArray();
        (_published, _private, _next) = (new int[tasks.Length], new int[tasks.Length], new long[tasks.Length]);
        _source = [.. tasks.Select(task => task == 0 ? Periods.Length - 1 : task - 1)];
        _period = [.. tasks.Select(task => Periods[task % Periods.Length])];
        _due = [.. Enumerable.Range(0, TicksPerPeriod).Select(tick => tasks.Where(task => tick % _period[task] == 0).ToArray())];
    }

    public static int InvocationsPerPeriod => Periods.Sum(period => TicksPerPeriod / period);

    /// <summary>The output of the last task of the last module.</summary>
    public int Result => _published[^1];

    /// <summary>The obvious way: at each tick, ask every task whether it is due.</summary>
    public void Scan(long ticks)
    {
        var (published, results, source, period, next) = (_published, _private, _source, _period, _next);
        for (var (tick, end) = (_tick, _tick + ticks); tick < end; tick++)
        {
            for (var task = 0; task < next.Length; task++)
            {
                if (next[task] == tick)
                {
                    published[task] = results[task];
                }
            }

            for (var task = 0; task < next.Length; task++)
            {
                if (next[task] == tick)
                {
                    Work.AddOne(published[source[task]], ref results[task]);
                    next[task] += period[task];
                }
            }
        }

        _tick += ticks;
    }

    /// <summary>The tuned way: a table lists the tasks that are due at each tick of the period.</summary>
    public void Table(long ticks)
    {
        var (published, results, source, table) = (_published, _private, _source, _due);
        for (var (left, slot) = (ticks, (int)(_tick % TicksPerPeriod)); left > 0; left--, slot = slot + 1 == TicksPerPeriod ? 0 : slot + 1)
        {
            var due = table[slot];
            foreach (var task in due)
            {
                published[task] = results[task];
            }

            foreach (var task in due)
            {
                Work.AddOne(published[source[task]], ref results[task]);
            }
        }

        _tick += ticks;
    }

    /// <summary>The table loop from tick 0, writing the rows that a trace has for its tasks.</summary>
    public void TraceTable(long ticks, string path)
    {
        var names = _period.Select((_, task) => $"chain.Link{task / Periods.Length:00}.t{task % Periods.Length}").ToArray();
        using var file = new StreamWriter(path, append: false, new UTF8Encoding(false), bufferSize: 1 << 16);
        file.Write("time_us,kind,name,value\n");
        Span<char> row = stackalloc char[128];
        for (var tick = 0L; tick < ticks; tick++)
        {
            var due = _due[tick % TicksPerPeriod];
            foreach (var task in tick == 0 ? [] : due)
            {
                _published[task] = _private[task];
                row.TryWrite(
                    CultureInfo.InvariantCulture,
                    $"{tick * 1_000},output,{names[task]}.o,{_published[task]}\n",
                    out var length);
                file.Write(row[..length]);
            }

            foreach (var task in due)
            {
                row.TryWrite(CultureInfo.InvariantCulture, $"{tick * 1_000},release,{names[task]},\n", out var length);
                file.Write(row[..length]);
                Work.AddOne(_published[_source[task]], ref _private[task]);
            }
        }
    }
}
