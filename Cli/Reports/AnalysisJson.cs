using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Giotto.Compiler;
using Giotto.Compiler.Analysis;
using Giotto.Compiler.Analysis.Chains;

namespace Giotto.Cli.Reports;

/// <summary>What <c>giotto analyze --json</c> prints. Users' scripts read it, so names are only ever added.</summary>
internal static class AnalysisJson
{
    public static JsonSerializerOptions Indented { get; } =
        new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Word(Verdict verdict) => verdict.Safety.ToString().ToLowerInvariant();

    public static JsonObject Of(TimingAnalysis analysis)
    {
        var all = new
        {
            nodes = analysis.Nodes.Select(Of),
            programs = analysis.ProgramVerdicts.Select(Of),
            chains = analysis.Chains.Select(Of),
            moreChains = analysis.HasMoreChains,
            modules = ModuleKind.In(analysis.Model).Select(kind => Of(kind, analysis)),
        };
        return JsonSerializer.SerializeToNode(all, JsonSerializerOptions.Web)!.AsObject();
    }

    private static object Of(NodeResult node) => new
    {
        name = node.Name,
        cores = node.Cores,
        utilization = (double)node.Share,
        scheduling = node.Policy.ToString(),
        dispatcher = Of(node.Dispatcher),
        edf = Of(node.Edf),
    };

    private static object Of(ProgramResult program) => new
    {
        name = program.Name,
        scheduling = program.Policy.ToString(),
        dispatcher = Of(program.Dispatcher),
        game = Of(program.Game),
    };

    private static object Of(Verdict verdict) =>
        new { verdict = Word(verdict), reason = verdict.Reason, tasks = verdict.Tasks, missingUs = verdict.Missing };

    private static object Of(Chain chain) => new
    {
        tasks = chain.Tasks.Select(task => task.Name),
        sensors = chain.Tasks[0].Sensors,
        actuators = chain.Tasks[^1].Actuators,
        maxReactionUs = chain.Reaction.Max,
        minReactionUs = chain.Reaction.Min,
        maxDataAgeUs = chain.MaxDataAge,
        exact = chain.Reaction.IsExact,
        caveat = chain.Reaction.Caveat,
        budgetUs = chain.Budget,
        keepsBudget = chain.Budget is null ? (bool?)null : chain.BudgetProblem is null,
        updates = chain.ToActuators().Select(item => new
        {
            actuator = item.Actuator,
            maxReactionUs = item.Reaction.Max,
            minReactionUs = item.Reaction.Min,
            exact = item.Reaction.IsExact,
            caveat = item.Reaction.Caveat,
        }),
    };

    private static object Of(ModuleKind kind, TimingAnalysis analysis) => new
    {
        template = kind.Template,
        members = kind.Members.Select(member => new { name = member.Name, node = analysis.NodeOf(member.Name) }),
        modes = kind.First.Modes.Select(mode => new
        {
            name = mode.Name,
            periodUs = mode.Period,
            activities = mode.Activities.Select(ActivityView.Of),
        }),
    };
}
