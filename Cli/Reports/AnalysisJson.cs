using System.Text.Json;
using System.Text.Json.Nodes;
using Giotto.Compiler;
using Giotto.Compiler.Analysis;

namespace Giotto.Cli.Reports;

/// <summary>What <c>giotto analyze --json</c> prints. Users' scripts read it, so names are only ever added.</summary>
internal static class AnalysisJson
{
    public static JsonSerializerOptions Indented { get; } =
        new() { WriteIndented = true, Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Word(Verdict verdict) => verdict.Safety.ToString().ToLowerInvariant();

    public static JsonObject Of(TimingAnalysis analysis) => JsonSerializer.SerializeToNode(new
    {
        nodes = analysis.Nodes.Select(node => new
        {
            name = node.Name,
            cores = node.Cores,
            utilization = (double)node.Share,
            scheduling = node.Policy.ToString(),
            dispatcher = Of(node.Dispatcher),
            edf = Of(node.Edf),
        }),
        programs = analysis.ProgramVerdicts.Select(program => new { name = program.Name, game = Of(program.Verdict) }),
        chains = analysis.Chains.Select(chain => new
        {
            tasks = chain.Tasks.Select(task => task.Name),
            sensors = chain.Tasks[0].Sensors,
            actuators = chain.Tasks[^1].Actuators,
            maxReactionUs = chain.MaxReaction,
            minReactionUs = chain.MinReaction,
            maxDataAgeUs = chain.MaxDataAge,
            exact = chain.Caveat.Length == 0,
            caveat = chain.Caveat,
            budgetUs = chain.Budget,
        }),
        moreChains = analysis.HasMoreChains,
    })!.AsObject();

    private static object Of(Verdict verdict) => new { verdict = Word(verdict), reason = verdict.Reason, tasks = verdict.Tasks, missingUs = verdict.Missing };
}
