using System.Diagnostics;

namespace Giotto.Benchmarks;

/// <summary>What one round has shown of one way to send values.</summary>
/// <param name="Delays">From each value's being ready to its arrival, in microseconds.</param>
/// <param name="Late">How many values arrived after the end of their period.</param>
/// <param name="Cost">What the whole process spent meanwhile.</param>
internal sealed record Passage(List<double> Delays, int Late, Cost Cost)
{
    /// <summary>For nodes, the time between their actuators.</summary>
    public List<double> Skews { get; init; } = [];
}

/// <summary>What the process has spent on some messages. Each wake-up is a thread that slept, and went on.</summary>
internal sealed record Cost(long Messages, long Bytes, int Collections, long WakeUps);

/// <summary>
/// When each value of a round has arrived. Those at both ends do not count, since reading the costs stops all threads.
/// </summary>
/// <param name="period">In microseconds.</param>
/// <param name="counted">How many values count.</param>
internal sealed class Arrivals(int period, int counted)
{
    private const int MarginMicroseconds = 200_000;

    private readonly long[] _stamps = new long[counted + (2 * MarginMicroseconds / period) + 2];
    private readonly int _margin = MarginMicroseconds / period;
    private volatile int _latest;
    private int _late;

    /// <summary>How many values are to be sent. They are numbered from 1.</summary>
    public int Total => counted + (2 * _margin);

    /// <summary>The time from each counted stamp of one list to that of the other, in microseconds.</summary>
    public List<double> Between(long[] from, long[] to) =>
    [
        .. Enumerable.Range(_margin + 1, counted)
            .Select(number => Math.Abs(Stopwatch.GetElapsedTime(from[number], to[number]).TotalMicroseconds)),
    ];

    /// <summary>Only the first arrival of a value is noted.</summary>
    public void Note(int number, bool isLate)
    {
        if (Interlocked.CompareExchange(ref _stamps[number], Stopwatch.GetTimestamp(), 0) == 0)
        {
            _late += isLate && number > _margin && number <= _margin + counted ? 1 : 0;
            _latest = Math.Max(_latest, number);
        }
    }

    /// <summary>Waits until the counted values have come, without allocating meanwhile.</summary>
    /// <param name="sent">Gets the time at which each value was ready.</param>
    /// <param name="sending">Ends early if the round fails.</param>
    public Passage Measure(long[] sent, Task sending)
    {
        WaitFor(_margin / 2, sending);
        var wakeUps = CountWakeUps();
        var collections = GC.CollectionCount(0);
        var bytes = GC.GetTotalAllocatedBytes(precise: true);
        var first = _latest;
        WaitFor(_margin + counted, sending);
        bytes = GC.GetTotalAllocatedBytes(precise: true) - bytes;
        var cost = new Cost(_latest - first, bytes, GC.CollectionCount(0) - collections, CountWakeUps() - wakeUps);
        return new Passage(Between(sent, _stamps), _late, cost);
    }

    private static long CountWakeUps() => Directory.GetDirectories("/proc/self/task").Sum(CountWakeUps);

    private static long CountWakeUps(string thread)
    {
        try
        {
            var line = File.ReadLines($"{thread}/status").First(line => line.StartsWith("voluntary", StringComparison.Ordinal));
            return long.Parse(line.Split('\t')[1], null);
        }
        catch (IOException)
        {
            // The thread has just ended.
            return 0;
        }
    }

    private void WaitFor(int number, Task sending)
    {
        while (_latest < number)
        {
            if (sending.IsFaulted)
            {
                sending.GetAwaiter().GetResult();
            }

            Thread.Sleep(25);
        }
    }
}
