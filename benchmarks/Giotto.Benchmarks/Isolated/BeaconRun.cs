using System.Diagnostics;
using System.Globalization;

namespace Giotto.Benchmarks;

/// <summary>One run of the <see cref="Beacon"/> with default settings. Times are in microseconds from logical time 0.</summary>
internal sealed class BeaconRun
{
    public const int PeriodUs = 1_000;

    private readonly double _origin;

    /// <param name="isIsolated">Whether the machine has a process of its own.</param>
    /// <param name="meanwhile">What the app does. The run ends when that returns.</param>
    public BeaconRun(bool isIsolated, Action<EMachine> meanwhile)
    {
        using var machine = EMachine.Start<Beacon>(options => options.Isolated = isIsolated);
        var start = Stopwatch.GetTimestamp();
        var before = ProcessorTime(machine);
        meanwhile(machine);
        CoreShare = (ProcessorTime(machine) - before) / Stopwatch.GetElapsedTime(start);
        machine.Stop();
        machine.Completion.Wait();
        _origin = machine.Origin / 1_000.0;
        Overruns = machine.GetStatistics().Overruns;
        Flashes = Beacon.ReadNotes();
    }

    public Flash[] Flashes { get; }

    /// <summary>That of the child, and of the runtime's threads in the app.</summary>
    public double CoreShare { get; }

    public long Overruns { get; }

    public Round ToRound()
    {
        var lateness = Flashes.Select((flash, instant) => TimeOf(flash.Stamp) - ((double)instant * PeriodUs)).Skip(1).ToList();
        return new Round(lateness, lateness.Count, CoreShare, Overruns);
    }

    public double TimeOf(long stamp) => (stamp * 1e6 / Stopwatch.Frequency) - _origin;

    private static TimeSpan ProcessorTime(EMachine machine)
    {
        var ofChild = machine.ChildProcessId is { } child ? Directory.GetDirectories($"/proc/{child}/task") : [];
        var ofApp = Directory.GetDirectories("/proc/self/task")
            .Where(thread => Read(thread, "comm").StartsWith("Giotto ", StringComparison.Ordinal));
        var nanoseconds = ofApp.Concat(ofChild)
            .Sum(thread => long.Parse($"0{Read(thread, "schedstat").Split(' ')[0]}", CultureInfo.InvariantCulture));
        return TimeSpan.FromTicks(nanoseconds / TimeSpan.NanosecondsPerTick);
    }

    private static string Read(string thread, string file)
    {
        try
        {
            return File.ReadAllText(Path.Combine(thread, file));
        }
        catch (IOException)
        {
            // The thread has ended meanwhile.
            return "";
        }
    }
}
