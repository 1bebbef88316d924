using System.Diagnostics;
using System.Globalization;

namespace Giotto.Benchmarks;

/// <summary>One round of one contestant: the lateness of each period that it delivered, in microseconds.</summary>
internal sealed record Round(IReadOnlyList<double> Lateness, int Periods, double CoreShare, long Overruns = 0);

/// <summary>The ways of running something periodically that the lateness benchmark compares.</summary>
internal static class Contestants
{
    private static readonly double MicrosecondsPerTick = 1e6 / Stopwatch.Frequency;

    public static Round Giotto(int periodUs, int periods, Action<MachineOptions> configure)
    {
        var options = new MachineOptions { Duration = TimeSpan.FromMicroseconds((long)periodUs * periods) };
        configure(options);
        return periodUs == 1_000 ? Giotto(new Pulse(periods), periodUs, options) : Giotto(new FastPulse(periods), periodUs, options);
    }

    /// <summary>Runs with the priority and the locked memory that the machine takes by default.</summary>
    public static Round Cyclictest(int periodUs, int periods, int priority)
    {
        string[] arguments =
            ["--mlockall", "--default-system", $"--priority={priority}", $"--interval={periodUs}", $"--loops={periods}", "--nsecs", "--verbose"];
        using var process = Process.Start(new ProcessStartInfo("cyclictest", arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var samples = process.StandardOutput.ReadToEnd().Split('\n')
            .Select(line => line.Split(':', StringSplitOptions.TrimEntries))
            .Where(fields => fields is ["0", _, _])
            .Select(fields => double.Parse(fields[2], CultureInfo.InvariantCulture) / 1_000)
            .ToList();
        return samples.Count > 0
            ? new Round(samples, samples.Count, double.NaN)
            : throw new InvalidOperationException($"cyclictest: {process.StandardError.ReadToEnd()}");
    }

    /// <summary>A tick is late from the first period that ended after the tick before it, which flatters a timer that drops ticks.</summary>
    public static Round Timer(int periodUs, int periods)
    {
        var (lateness, cpu) = (new List<double>(periods), Environment.CpuUsage.TotalTime);
        var start = Stopwatch.GetTimestamp();
        using var timer = new PeriodicTimer(TimeSpan.FromMicroseconds(periodUs));
        for (var due = 1.0; due <= periods && timer.WaitForNextTickAsync().AsTask().Result;)
        {
            var now = (Stopwatch.GetTimestamp() - start) * MicrosecondsPerTick;
            lateness.Add(Math.Max(0, now - (due * periodUs)));
            due = Math.Max(due, Math.Floor(now / periodUs)) + 1;
        }

        return new Round(lateness, periods, (Environment.CpuUsage.TotalTime - cpu) / Stopwatch.GetElapsedTime(start));
    }

    public static Round Giotto<T>(T probe, int periodUs, MachineOptions options)
        where T : Probe, IModule
    {
        using var machine = new EMachine([T.Definition], options.Use(probe));
        machine.Start();
        var (cpu, start) = (Environment.CpuUsage.TotalTime, Stopwatch.GetTimestamp());
        machine.Completion.Wait();
        var share = (Environment.CpuUsage.TotalTime - cpu) / Stopwatch.GetElapsedTime(start);

        // Every stamp is held against one grid, from the machine's own time 0, so drift would show as lateness.
        var origin = machine.Origin / 1_000.0;
        var lateness = probe.Stamps.Index().Skip(1).Where(stamp => stamp.Item != 0)
            .Select(stamp => (stamp.Item * MicrosecondsPerTick) - origin - ((double)stamp.Index * periodUs));
        return new Round([.. lateness], probe.Stamps.Length - 1, share, machine.GetStatistics().Overruns);
    }
}
