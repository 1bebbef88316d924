namespace Giotto.Compiler.Tests.Analysis;

/// <summary>When an activity happens. It works that out by itself, and shares nothing with the compiler.</summary>
internal sealed record Beat(int Period, int Frequency, int Offset = 0, int? Let = null)
{
    public int ShortestLet => Let ?? Period / Frequency;

    public bool IsEven => Period % Frequency == 0;

    public string Attributes => $"freq={Frequency}, offset={Offset}us{(Let is null ? "" : $", let={Let}us")}";

    public static Beat Random(Random random, int period, int frequency)
    {
        var slot = period / frequency;
        var offset = random.Next(3) == 0 ? 0 : random.Next(slot);
        return new Beat(period, frequency, offset, random.Next(3) == 0 ? null : random.Next(slot) + 1);
    }

    public int Release(int job) => Offset + (job * Period / Frequency);

    public int End(int job) => Release(job) + Let ?? Release(job + 1);

    /// <summary>The job that begins this long after the entry of the mode, if one does.</summary>
    public int? JobAt(int time)
    {
        var job = (((time - Offset) * Frequency) + Period - 1) / Period;
        return time >= Offset && Release(job) == time ? job : null;
    }
}

internal sealed record PeriodicSwitch(Beat Beat, bool Aborts);

internal sealed record PeriodicMode(int Period, IReadOnlyList<(int Task, Beat Beat)> Invocations, PeriodicSwitch Switch)
{
    private static readonly int[] Periods = [12, 20, 24, 30, 60];

    /// <summary>Whether anything happens this long after its entry.</summary>
    public bool HasInstantAt(int time, bool switches) =>
        (switches && Switch.Beat.JobAt(time) is not null)
        || Invocations.Any(item => (item.Beat.JobAt(time) ?? item.Beat.JobAt(time - (item.Beat.Let ?? 0))) is not null);

    public static PeriodicMode Plain(Random random, int tasks)
    {
        var period = Periods[random.Next(Periods.Length)];
        var frequencies = Enumerable.Range(1, 3).Where(frequency => period % frequency == 0).ToList();
        var invocations = SomeOf(tasks, random)
            .Select(task => (task, new Beat(period, frequencies[random.Next(frequencies.Count)])));
        return new PeriodicMode(period, [.. invocations], new PeriodicSwitch(new Beat(period, 1), Aborts: false));
    }

    public static PeriodicMode WithWindows(Random random, int tasks)
    {
        var period = Periods[random.Next(Periods.Length)];
        int Frequency() => random.GetItems([1, 1, 1, 2, 2, 3, 7], 1)[0];
        List<(int, Beat Beat)> invocations =
            [.. SomeOf(tasks, random).Select(task => (task, Beat.Random(random, period, Frequency())))];
        var times = Beat.Random(random, period, Frequency()) with { Let = null };
        bool Cuts(Beat window) => Enumerable.Range(0, 2 * window.Frequency)
            .SelectMany(job => Enumerable.Range(window.Release(job) + 1, window.End(job) - window.Release(job) - 1))
            .Any(time => times.JobAt(time) is not null);

        var change = new PeriodicSwitch(times, Aborts: invocations.Exists(item => Cuts(item.Beat)));
        return new PeriodicMode(period, invocations, change);
    }

    private static IEnumerable<int> SomeOf(int tasks, Random random)
    {
        var always = random.Next(tasks);
        return Enumerable.Range(0, tasks).Where(task => task == always || random.Next(3) > 0);
    }
}
