namespace Giotto.Compiler.Tests.Analysis;

/// <summary>A TDL module whose modes may each switch to the next. Times are in microseconds.</summary>
internal sealed record PeriodicModule(string Name, IReadOnlyList<int> Wcets, IReadOnlyList<PeriodicMode> Modes)
{
    /// <summary>The compiler refuses a module that does not.</summary>
    public bool FitsOneCore => Modes.All(mode =>
        mode.Invocations.All(item => Wcets[item.Task] <= item.Beat.ShortestLet)
        && mode.Invocations.Sum(item => item.Beat.Frequency * Wcets[item.Task]) <= mode.Period);

    public static List<PeriodicModule> Generate(
        Random random, int mostModules, int mostModes, int mostWcet, bool hasWindows)
    {
        IEnumerable<int> UpTo(int most) => Enumerable.Range(0, random.Next(1, most + 1));
        PeriodicMode Mode(int tasks) => hasWindows && random.Next(5) > 0
            ? PeriodicMode.WithWindows(random, tasks)
            : PeriodicMode.Plain(random, tasks);

        var modules =
            from index in UpTo(mostModules)
            let wcets = UpTo(3).Select(_ => random.Next(1, mostWcet + 1)).ToList()
            select new PeriodicModule($"M{index}", wcets, [.. UpTo(mostModes).Select(_ => Mode(wcets.Count))]);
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

    private string Source(PeriodicMode mode, int index)
    {
        var invocations = string.Concat(mode.Invocations.Select(item => $"[{item.Beat.Attributes}] t{item.Task}(); "));
        var attributes = mode.Switch.Beat.Attributes + (mode.Switch.Aborts ? ", abort" : "");
        var change = Modes.Count > 1 ? $"mode [{attributes}] if g() then m{(index + 1) % Modes.Count}; " : "";
        return $"mode m{index} [{mode.Period}us] {{ task {invocations}{change}}}";
    }
}
