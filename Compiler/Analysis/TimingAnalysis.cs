using System.Diagnostics;
using Giotto.Compiler.XGiotto.Analysis;
using Giotto.Compiler.XGiotto.Checking;
using Giotto.Diagnostics;
using Giotto.Easm;
using Giotto.Nodes;
using Giotto.Text;
using Giotto.XCode;

namespace Giotto.Compiler.Analysis;

/// <summary>The verdicts on the TDL tasks of one node. Without a placement its name is empty.</summary>
internal sealed record NodeResult(string Name, int Cores, decimal Share, Policy Policy, Verdict Dispatcher, Verdict Edf);

/// <summary>All analyses of a set of modules and programs.</summary>
internal sealed class TimingAnalysis
{
    private readonly AnalysisRequest _request;
    private readonly List<string> _otherPrograms;
    private readonly List<(string Name, bool IsLibrary)> _lfModules;
    private readonly Stopwatch _sinceProgress = Stopwatch.StartNew();
    private Placement? _placement;

    private TimingAnalysis(FileCompiler sources, ReferenceSet references, AnalysisRequest request)
    {
        _request = request;
        _otherPrograms = references.Programs;
        _lfModules = [.. sources.LfModules.Select(module => (module.Name, module.IsLibrary)), .. references.LfModules];
        Model = new TimingModel(sources.Modules, references.TdlCode, request.Measured);
        Programs = [.. sources.Programs.Select(program => program.Model)];
        Machines = [.. sources.OwnMachines, .. references.Machines];
    }

    public TimingModel Model { get; }

    public List<CheckedProgram> Programs { get; }

    /// <summary>The E machine programs. No analysis judges them, beyond the verifier's look at each wcet.</summary>
    public List<EModule> Machines { get; }

    public List<NodeResult> Nodes { get; } = [];

    /// <summary>One for each of <see cref="Programs"/>.</summary>
    public List<Verdict> Games { get; } = [];

    public List<Chain> Chains { get; } = [];

    public bool HasMoreChains { get; private set; }

    public List<Diagnostic> Diagnostics { get; } = [];

    public static TimingAnalysis Run(FileCompiler compiler, AnalysisRequest request) =>
        Run(compiler, compiler.References, request);

    /// <summary>Analyses compiled sources together with these references, in place of the compiler's own.</summary>
    public static TimingAnalysis Run(FileCompiler sources, ReferenceSet references, AnalysisRequest request)
    {
        var analysis = new TimingAnalysis(sources, references, request);
        try
        {
            analysis.JudgeNodes();
            analysis.PlayGames();
            analysis.MeasureChains();
        }
        catch (RequestException wrong)
        {
            analysis.Diagnostics.Add(wrong.Diagnostic);
        }

        return analysis;
    }

    /// <summary>The verdict on each program that is not TDL.</summary>
    public IEnumerable<(string Name, Verdict Verdict)> ProgramVerdicts => Programs.Zip(Games, (program, verdict) => (program.Name, verdict))
        .Concat(Machines.Select(machine => (machine.Name, machine.ScheduledFunctions.Any()
            ? new Verdict(Safety.Unknown, "E machine code is not analysed. A result that comes late is discarded.")
            : Verdict.Safe)));

    public string NodeOf(string module) => _placement is not null && _placement.Modules.TryGetValue(module, out var place) ? _placement.Nodes[place.Node] : "";

    private void Tell(Func<string> doing)
    {
        if (_sinceProgress.ElapsedMilliseconds > 1_000)
        {
            _request.Progress(doing());
            _sinceProgress.Restart();
        }
    }

    private void Warn(Verdict verdict, string remedy, Func<Problem, Diagnostic> place) => Diagnostics.AddRange(verdict.Safety switch
    {
        Safety.Unsafe => [place(AnalysisErrors.CanMiss($"{verdict.Reason} {remedy}"))],
        Safety.Unproven => [place(AnalysisErrors.NotProven($"{verdict.Reason} {remedy}"))],
        _ => [],
    });

    private Diagnostic At(TimedTask task, Problem problem) =>
        task.Place is var (file, span) ? new(file, span, problem) : Diagnostic.About(_request.Place, problem);

    // No analysis covers the tasks of an xGiotto program together with others.
    private Verdict UnlessShared(Verdict verdict, string node, CheckedProgram? self)
    {
        List<string> others = [.. Programs.Where(other => other != self && other.Releases.Count > 0).Select(other => other.Name).Concat(_otherPrograms)
            .Concat(Machines.Where(machine => machine.ScheduledFunctions.Any()).Select(machine => machine.Name))
            .Concat(Model.Modules.Where(module => self is not null && module.AllLets.Any()).Select(module => module.Name)).Where(name => NodeOf(name) == node)];
        return verdict.Safety == Safety.Safe && others.Count > 0
            ? new(Safety.Unknown, $"It is safe alone, but shares its cores with {Verdict.List(others)}.")
            : verdict;
    }

    private void JudgeNodes()
    {
        var (cores, policy, delay) = (_request.ParseCores(), _request.ParseScheduling(), _request.ParseDelay());
        _placement = _request.ReadPlacement();
        _placement?.Check([
            .. Model.Modules.Select(module => (module.Name, module.Code.IsLibrary)),
            .. Programs.Select(program => program.Name).Concat(_otherPrograms).Concat(Machines.Select(machine => machine.Name)).Select(name => (name, false)),
            .. _lfModules]);
        foreach (var node in Model.Modules.Where(module => module.AllLets.Any()).GroupBy(module => NodeOf(module.Name)))
        {
            Tell(() => $"Checking time safety: {Wording.Count(Nodes.Count, "node")} done.");
            var tasks = new Schedulability([.. node], task => task.Clients.Any(client => NodeOf(client.Name) != node.Key) ? delay : 0);
            var verdict = UnlessShared(tasks.Under(policy, cores), node.Key, null);
            Nodes.Add(new NodeResult(node.Key, cores, tasks.Share, policy, verdict, UnlessShared(tasks.UnderEdf(cores), node.Key, null)));
            var remedy = $"That is under {policy} on {Wording.Count(cores, "core")}{(node.Key.Length > 0 ? $" of '{node.Key}'" : "")}. "
                + "Lower a wcet or a rate, or declare more cores with GiottoCores or --cores.";
            Warn(verdict, remedy, problem => At(Model.Tasks[verdict.Tasks[0]], problem));
        }
    }

    private void PlayGames()
    {
        var gaps = Programs.SelectMany(program => program.Events.Where(item => item.Entry.Form == EventForm.External)
            .Select(item => $"{program.Name}.{item.Variable.Name}")).ToDictionary(name => name, _ => 0L);
        foreach (var parts in _request.Gaps.Select(gap => gap.Split(['='], 2)))
        {
            gaps[parts[0]] = gaps.ContainsKey(parts[0])
                ? _request.ParseTime(parts.ElementAtOrDefault(1) ?? "", $"The gap of '{parts[0]}'")
                : throw _request.Wrong(
                    $"There is no external event {Wording.Quote(parts[0])}.{Spelling.Suggest(parts[0], gaps.Keys, "Name one as 'Program.event'.")}");
        }

        foreach (var program in Programs)
        {
            var game = new SchedulingGame(
                program,
                task => _request.Measured.TryGetValue($"{program.Name}.{task.Name}", out var worst) ? worst : task.Wcet >= 0 ? task.Wcet : null,
                name => gaps.TryGetValue($"{program.Name}.{name}", out var gap) ? gap : 0);
            var verdict = UnlessShared(
                game.Solve(states => Tell(() => $"Checking time safety of '{program.Name}': {Wording.Count(states, "state")}.")),
                    NodeOf(program.Name), program);
            Games.Add(verdict);
            Warn(verdict, "Lower a wcet, or declare the least time between events with GiottoEventGap or --gap.", problem =>
                new Diagnostic(program.File, program.Tasks.First(task => $"{program.Name}.{task.Name}" == verdict.Tasks[0]).Span, problem));
        }
    }

    private void MeasureChains()
    {
        var finder = _request.FindsChains && _request.Chains.Count == 0 ? new ChainFinder(Model) : null;
        HasMoreChains = finder?.IsComplete == false;
        foreach (var chain in (finder?.Paths.Select(Chain.Of) ?? []).Concat(_request.Chains.Select(Named)))
        {
            Tell(() => $"Measuring chains: {Wording.Number(Chains.Count)} done.");
            Chains.Add(chain);
            if (chain.MaxReaction > chain.Budget)
            {
                Diagnostics.Add(At(chain.Tasks[^1], AnalysisErrors.OverBudget(chain.Name, chain.MaxReaction, chain.Caveat.Length == 0, chain.Budget.Value)));
            }
        }
    }

    private Chain Named(string text)
    {
        var (parts, tasks) = (text.Split(['='], 2), new List<TimedTask>());
        foreach (var name in parts[0].Split(',').Select(name => name.Trim()))
        {
            tasks.Add(!Model.Tasks.TryGetValue(name, out var task)
                ? throw _request.Wrong($"There is no TDL task {Wording.Quote(name)}.{Spelling.Suggest(name, Model.Tasks.Keys, "Name one as 'Module.task'.")}")
                : task.Slots.Count == 0 ? throw _request.Wrong($"No mode that can be reached invokes '{name}', so it is in no chain.")
                : tasks.Count > 0 && !task.Slots.Exists(slot => slot.Sources.Contains(tasks[^1]))
                    ? throw _request.Wrong($"'{name}' reads no output of '{tasks[^1].Name}'. List a chain's tasks in the order of the data.")
                : task);
        }

        return Chain.Of(tasks) with { Budget = parts.Length > 1 ? _request.ParseTime(parts[1], $"The budget of {Wording.Quote(parts[0])}") : null };
    }
}
