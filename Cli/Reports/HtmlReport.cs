using System.Text.Json;
using Giotto.Cli.Pages;
using Giotto.Compiler.Analysis;

namespace Giotto.Cli.Reports;

/// <summary>The report as one page that needs nothing else.</summary>
internal static class HtmlReport
{
    private static readonly string[] Files =
    [
        "page.css", "verdicts.js", "graph.js", "schedule.js", "run.js", "lanes.js", "plots.js", "comparison.js",
        "timeline.js", "page.js",
    ];

    /// <param name="analysis">The program.</param>
    /// <param name="runs">None, one, or two to compare.</param>
    /// <param name="stream">Gets the page.</param>
    public static void Write(TimingAnalysis analysis, IReadOnlyList<Recording> runs, Stream stream)
    {
        var page = new Page(
            "Timing report",
            runs.Count > 0 ? ["dagre", "uplot"] : ["dagre"],
            [.. Page.Basics, .. Page.Plotting, .. Files.Select(file => $"Reports/Page/{file}")]);
        page.Write(stream, data =>
        {
            using var json = new Utf8JsonWriter(data);
            json.WriteStartObject();
            json.WritePropertyName("analysis");
            AnalysisJson.Of(analysis).WriteTo(json);
            json.WritePropertyName("program");
            JsonSerializer.Serialize(json, ProgramPicture.Of(analysis), JsonSerializerOptions.Web);
            json.WriteStartArray("runs");
            foreach (var run in runs)
            {
                RunJson.Write(run, json);
            }

            json.WriteEndArray();
            json.WriteEndObject();
        });
    }
}
