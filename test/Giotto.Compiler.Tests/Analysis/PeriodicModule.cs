namespace Giotto.Compiler.Tests.Analysis;

internal sealed record PeriodicMode(int Period, IReadOnlyList<(int Task, int Frequency)> Invocations);

/// <summary>A TDL module that may go on to its next mode at the end of each period. Times are in microseconds.</summary>
internal sealed record PeriodicModule(string Name, IReadOnlyList<int> Wcets, IReadOnlyList<PeriodicMode> Modes)
{
    private static readonly int[] Periods = [12, 20, 24, 30, 60];

    /// <summary>The compiler refuses a module that does not.</summary>
    public bool FitsOneCore =>
        Modes.All(mode => mode.Invocations.Sum(item => item.Frequency * Wcets[item.Task]) <= mode.Period);

    public static List<PeriodicModule> Generate(Random random, int mostModules, int mostModes, int mostWcet)
    {
        IEnumerable<int> UpTo(int most) => Enumerable.Range(0, random.Next(1, most + 1));

        var modules =
            from index in UpTo(mostModules)
            let wcets = UpTo(3).Select(_ => random.Next(1, mostWcet + 1)).ToList()
            select new PeriodicModule($"M{index}", wcets, [.. UpTo(mostModes).Select(_ => Mode(random, wcets.Count))]);
        return [.. modules.Where(module => module.FitsOneCore)];
    }

    public PeriodicModule WithMoreWork(int task, int work) =>
        this with { Wcets = [.. Wcets.Select((wcet, index) => index == task ? wcet + work : wcet)] };

    /// <summary>The source.</summary>
    public override string ToString()
    {
        var tasks = Wcets.Select((wcet, task) => $"task t{task} [wcet={wcet}us] {{ uses f(); }}");
        return $"module {Name} {{ {string.Join(' ', tasks)} start {string.Join(' ', Modes.Select(Source))} }}";
    }

    private static PeriodicMode Mode(Random random, int tasks)
    {
        var period = Periods[random.Next(Periods.Length)];
        var frequencies = Enumerable.Range(1, 3).Where(frequency => period % frequency == 0).ToList();
        var always = random.Next(tasks);
        var invoked = Enumerable.Range(0, tasks).Where(task => task == always || random.Next(3) > 0);
        return new PeriodicMode(period, [.. invoked.Select(task => (task, frequencies[random.Next(frequencies.Count)]))]);
    }

    private string Source(PeriodicMode mode, int index)
    {
        var invocations = string.Concat(mode.Invocations.Select(item => $"[{item.Frequency}] t{item.Task}(); "));
        var change = Modes.Count > 1 ? $"mode [1] if g() then m{(index + 1) % Modes.Count}; " : "";
        return $"mode m{index} [{mode.Period}us] {{ task {invocations}{change}}}";
    }
}
