using System.Text.Json;
using Giotto.Cli.Pages;
using Giotto.Compiler.Analysis;

namespace Giotto.Cli.Reports;

/// <summary>The report as one page that needs nothing else.</summary>
internal static class HtmlReport
{
    private static readonly string[] Files = ["page.css", "graph.js", "schedule.js", "timeline.js", "page.js"];

    public static void Write(TimingAnalysis analysis, Recording? run, Stream stream)
    {
        var data = new
        {
            analysis = AnalysisJson.Of(analysis),
            program = ProgramPicture.Of(analysis),
            run = run is null ? null : Of(run),
        };
        var page = new Page("Timing report", [], [.. Page.Basics, .. Files.Select(file => $"Reports/Page/{file}")]);
        page.Write(stream, json => JsonSerializer.Serialize(json, data, JsonSerializerOptions.Web));
    }

    private static object Of(Recording run) => new
    {
        run.End,
        run.Rows,
        tasks = run.Tasks.Values.Select(Of),
        values = run.Values.Values
            .Select(track => new { track.Name, track.Kind, track.IsNumeric, times = Steps(track.Times), track.Values }),
    };

    private static object Of(TaskTrack task) => new
    {
        task.Name,
        slots = Of(task.Slots),
        runs = Of(task.Runs),
        background = Of(task.Background),
        aborts = Steps(task.Aborts),
        overruns = Steps(task.Overruns),
        misses = Steps(task.Misses),
        skips = Steps(task.Skips.ConvertAll(skip => skip.Time)),
        reasons = task.Skips.Select(skip => skip.Reason),
    };

    private static object Of(Spans spans) => new { starts = Steps(spans.Starts), spans.Lengths };

    // Differences take fewer digits than times.
    private static IEnumerable<long> Steps(List<long> times) =>
        times.Select((time, index) => index == 0 ? time : time - times[index - 1]);
}
