using System.Diagnostics;
using Giotto.Compiler.Analysis.Chains;
using Giotto.Compiler.Analysis.Scheduling;
using Giotto.Compiler.XGiotto.Analysis;
using Giotto.Compiler.XGiotto.Checking;
using Giotto.Diagnostics;
using Giotto.Easm;
using Giotto.Text;

namespace Giotto.Compiler.Analysis;

/// <summary>All analyses of a set of modules and programs.</summary>
internal sealed class TimingAnalysis
{
    private readonly AnalysisRequest _request;
    private readonly List<string> _otherPrograms;
    private readonly List<(string Name, bool IsLibrary)> _lfModules;
    private readonly List<string> _missing;
    private readonly Stopwatch _sinceProgress = Stopwatch.StartNew();

    private TimingAnalysis(FileCompiler sources, ReferenceSet references, AnalysisRequest request)
    {
        _request = request;
        _otherPrograms = references.Programs;
        _lfModules = [.. sources.LfModules.Select(module => (module.Name, module.IsLibrary)), .. references.LfModules];
        Model = new TimingModel(sources.Modules, references.TdlCode, request.Measured.WorstTimes);
        _missing = [.. Model.Modules.SelectMany(module => module.MissingInstances)];
        Programs = [.. sources.Programs.Select(program => program.Model)];
        Machines = [.. sources.OwnMachines, .. references.Machines];
    }

    public TimingModel Model { get; }

    /// <summary>Null if the request describes it wrongly.</summary>
    public Platform? Platform { get; private set; }

    public List<CheckedProgram> Programs { get; }

    /// <summary>The E machine programs. No analysis judges them, beyond the verifier's look at each wcet.</summary>
    public List<EModule> Machines { get; }

    public List<NodeResult> Nodes { get; } = [];

    /// <summary>One for each of <see cref="Programs"/> and <see cref="Machines"/>.</summary>
    public List<ProgramResult> ProgramVerdicts { get; } = [];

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
            var platform = analysis.Place();
            analysis.JudgeNodes(platform);
            analysis.JudgePrograms(platform);
            analysis.JudgeMachines(platform);
            analysis.MeasureChains();
        }
        catch (RequestException wrong)
        {
            analysis.Diagnostics.Add(wrong.Diagnostic);
        }

        return analysis;
    }

    public string NodeOf(string module) => Platform?.NodeOf(module) ?? "";

    /// <summary>Whether nothing runs on a node that the verdict on its TDL tasks leaves out.</summary>
    public bool Covers(string node) => UnlessPartial(Verdict.Safe, node, null).Safety == Safety.Safe;

    private void Tell(Func<string> doing)
    {
        if (_sinceProgress.ElapsedMilliseconds > 1_000)
        {
            _request.Progress(doing());
            _sinceProgress.Restart();
        }
    }

    private void Warn(Verdict verdict, string remedy, Func<Problem, Diagnostic> place) =>
        Diagnostics.AddRange(verdict.Safety switch
        {
            Safety.Unsafe => [place(AnalysisErrors.CanMiss($"{verdict.Reason} {remedy}"))],
            Safety.Unproven => [place(AnalysisErrors.NotProven($"{verdict.Reason} {remedy}"))],
            _ => [],
        });

    private Diagnostic At(TimedTask task, Problem problem) =>
        task.Place is var (file, span) ? new(file, span, problem) : Diagnostic.About(_request.Place, problem);

    // No analysis covers one language together with another.
    private Verdict UnlessPartial(Verdict verdict, string node, CheckedProgram? self)
    {
        var others = Programs.Where(other => other != self && other.Releases.Count > 0).Select(other => other.Name)
            .Concat(_otherPrograms)
            .Concat(Machines.Where(machine => machine.ScheduledFunctions.Any()).Select(machine => machine.Name))
            .Concat(_lfModules.Where(module => !module.IsLibrary).Select(module => module.Name))
            .Concat(self is null ? [] : Model.Modules.Where(item => item.AllLets.Any()).Select(item => item.Name))
            .Where(name => NodeOf(name) == node)
            .ToList();
        return verdict.Safety != Safety.Safe ? verdict
            : _missing.Count > 0 ? new(Safety.Unknown, $"The template of {Verdict.List(_missing)} was not given.")
            : others.Count == 0 ? verdict
            : new(Safety.Unknown, $"It is safe alone, but shares its cores with {Verdict.List(others)}.");
    }

    private Platform Place()
    {
        var programs = Programs.Select(program => program.Name)
            .Concat(_otherPrograms)
            .Concat(Machines.Select(machine => machine.Name));
        Platform = new Platform(_request);
        Platform.Place(Model, [.. programs.Select(name => (name, false)), .. _lfModules]);
        return Platform;
    }

    private void JudgeNodes(Platform platform)
    {
        var waits = platform.Waits(Model);
        var measured = _request.Measured;
        var nodes = Model.Modules.GroupBy(module => NodeOf(module.Name));
        foreach (var node in nodes
            .Where(node => node.Any(module => module.AllLets.Any()))
            .OrderBy(node => node.First(module => module.AllLets.Any()).Name, StringComparer.Ordinal))
        {
            bool IsHere(string name) =>
                Model.Tasks.TryGetValue(name, out var task) && NodeOf(task.Module.Name) == node.Key;

            Tell(() => $"Checking time safety: {Wording.Count(Nodes.Count, "node")} done.");
            var tasks = new Schedulability([.. node], platform.DelayOf)
            {
                Waits = waits.TryGetValue(node.Key, out var wait) ? wait : Holdup.None,
                Cost = platform.Cost,
            };
            var dispatcher = UnlessPartial(tasks.Under(platform.Policy, platform.Cores), node.Key, null);
            var edf = UnlessPartial(tasks.UnderEdf(platform.Cores), node.Key, null);
            Nodes.Add(new NodeResult(
                node.Key,
                platform.Cores,
                tasks.Share,
                platform.Policy,
                measured.OnDispatcher(dispatcher, IsHere),
                measured.OnOtherScheduler(edf, IsHere)));
        }

        WarnOfNodes();
    }

    // Nodes that fail in instances of the same task get one warning together.
    private void WarnOfNodes()
    {
        TimedTask Culprit(NodeResult node) => Model.Tasks[node.Dispatcher.Tasks[0]];

        var failures = Nodes
            .Where(node => node.Dispatcher.Safety >= Safety.Unproven)
            .GroupBy(node => (Culprit(node).Module.Code.Name, Culprit(node).OwnName, node.Dispatcher.Safety));
        foreach (var alike in failures)
        {
            var node = alike.First();
            var where = node.Name.Length > 0 ? $" of '{node.Name}'" : "";
            var others = alike.Skip(1).Select(item => item.Name).ToList();
            var more = others.Count > 0 ? $", and likewise on {Verdict.List(others)}" : "";
            var remedy = $"That is under {node.Policy} on {Wording.Count(node.Cores, "core")}{where}{more}. "
                + "Lower a wcet or a rate, or declare more cores with GiottoCores or --cores.";
            Warn(node.Dispatcher, remedy, problem => At(Culprit(node), problem));
        }
    }

    private void JudgePrograms(Platform platform)
    {
        var gaps = _request.ParseGaps(Programs);
        foreach (var program in Programs)
        {
            string NameOf(TaskEntity task) => $"{program.Name}.{task.Name}";
            long? WcetOf(TaskEntity task) => _request.Measured.WorstTimes.TryGetValue(NameOf(task), out var worst)
                ? worst
                : task.Wcet >= 0 ? task.Wcet : null;
            long GapOf(string name) => gaps.TryGetValue($"{program.Name}.{name}", out var gap) ? gap : 0;
            void Progress(int states) =>
                Tell(() => $"Checking time safety of '{program.Name}': {Wording.Count(states, "state")}.");

            var game = new SchedulingGame(program, WcetOf, GapOf).Solve(Progress);
            var dispatcher = new DispatchVerdict(program, WcetOf, GapOf, Progress)
                .Given(game, platform.Policy, platform.Cores, platform.Cost);
            var node = NodeOf(program.Name);
            var verdict = AddProgram(
                program.Name, platform, UnlessPartial(dispatcher, node, program), UnlessPartial(game, node, program));
            var remedy = $"That is under {platform.Policy} on {Wording.Count(platform.Cores, "core")}. "
                + "Lower a wcet, or declare the least time between events with GiottoEventGap or --gap.";
            Warn(verdict, remedy, problem => new Diagnostic(
                program.File, program.Tasks.First(task => NameOf(task) == verdict.Tasks[0]).Span, problem));
        }
    }

    private void JudgeMachines(Platform platform)
    {
        foreach (var machine in Machines)
        {
            var verdict = machine.ScheduledFunctions.Any()
                ? new Verdict(Safety.Unknown, "E machine code is not analysed. A result that comes late is discarded.")
                : Verdict.Safe;
            AddProgram(machine.Name, platform, verdict, verdict);
        }
    }

    /// <returns>The verdict on the dispatcher.</returns>
    private Verdict AddProgram(string name, Platform platform, Verdict dispatcher, Verdict game)
    {
        bool IsItsTask(string task) => task[..Math.Max(0, task.LastIndexOf('.'))] == name;

        var verdict = _request.Measured.OnDispatcher(dispatcher, IsItsTask);
        var best = _request.Measured.OnOtherScheduler(game, IsItsTask);
        ProgramVerdicts.Add(new ProgramResult(name, platform.Policy, verdict, best));
        return verdict;
    }

    private void MeasureChains()
    {
        var finder = _request.FindsChains && _request.Chains.Count == 0 ? new ChainFinder(Model) : null;
        HasMoreChains = finder?.IsComplete == false;
        var found = finder?.Paths.Select(path => new Chain(path)) ?? [];
        foreach (var chain in found.Concat(_request.Chains.Select(text => NamedChain.Parse(text, Model, _request))))
        {
            Tell(() => $"Measuring chains: {Wording.Number(Chains.Count)} done.");
            Chains.Add(chain);
            Diagnostics.AddRange(chain.BudgetProblem is { } problem ? [At(chain.Tasks[^1], problem)] : []);
        }
    }
}
