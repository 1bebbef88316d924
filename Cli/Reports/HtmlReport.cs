using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Giotto.Compiler.Analysis;

namespace Giotto.Cli.Reports;

/// <summary>
/// One page that needs nothing else. Users' text is in it only as JSON, in which the encoder escapes all markup,
/// and the page's policy allows no script but its own and no request.
/// </summary>
internal static class HtmlReport
{
    private static readonly string[] Scripts = ["common.js", "graph.js", "schedule.js", "timeline.js", "page.js"];

    public static void Write(TimingAnalysis analysis, Recording? run, Stream stream)
    {
        var script = string.Concat(Scripts.Select(Resource));
        var hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        var policy = $"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{hash}'";
        stream.Write(Encoding.UTF8.GetBytes($"""
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Timing report</title>
            <style>{Resource("page.css")}</style>
            <main></main>
            <script type="application/json" id="data">
            """));
        var data = new
        {
            analysis = AnalysisJson.Of(analysis),
            program = ProgramPicture.Of(analysis),
            run = run is null ? null : Of(run),
        };
        JsonSerializer.Serialize(stream, data, JsonSerializerOptions.Web);
        stream.Write(Encoding.UTF8.GetBytes($"</script>\n<script>{script}</script>\n</html>\n"));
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

    // A browser hashes a script after it has made its line ends uniform.
    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream($"Page/{name}")!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
