using System.Net;
using Giotto.Cli;
using Giotto.Compiler.Tests.Analysis;
using Giotto.Isolation;

namespace Giotto.Compiler.Tests.Monitoring;

[TestClass]
public sealed class MonitorServerTests
{
    [TestMethod]
    public async Task OnlyItsOwnPageWithTheTokenIsServed()
    {
        await using var bench = await Bench.Start();
        var own = bench.Client.BaseAddress!.GetLeftPart(UriPartial.Authority);
        async Task<int> Status(string method, string path, string? host = null, string? origin = null)
        {
            using var request = new HttpRequestMessage(new HttpMethod(method), path);
            request.Headers.Host = host;
            request.Headers.TryAddWithoutValidation("Origin", origin is null ? [] : [origin]);
            request.Content = method == "POST" ? new StringContent("""{ "run": null, "series": [] }""") : null;
            using var response = await bench.Client.SendAsync(request);
            return (int)response.StatusCode;
        }

        Assert.MatchesRegex(@"^http://127\.0\.0\.1:\d+/[0-9a-f]{32}/$", bench.Address);
        Assert.AreEqual(200, await Status("GET", ""));
        Assert.AreEqual(200, await Status("POST", "samples", origin: own));
        Assert.AreEqual(200, await Status("POST", "samples", "localhost:9", "http://localhost:9"));
        Assert.AreEqual(404, await Status("GET", "parameter"));
        foreach (var path in new[] { "", "overview", "trace.csv" })
        {
            Assert.AreEqual(403, await Status("GET", $"/{path}"));
            Assert.AreEqual(403, await Status("GET", $"/{new string('0', 32)}/{path}"));
            Assert.AreEqual(403, await Status("GET", path, host: "other.example"));
            Assert.AreEqual(403, await Status("GET", path, host: "localhost.other.example"));
            Assert.AreEqual(403, await Status("GET", path, origin: "http://other.example"));
        }

        foreach (var origin in new[] { null, "null", "http://other.example", "http://127.0.0.1:9" })
        {
            Assert.AreEqual(403, await Status("POST", "parameter", origin: origin));
        }
    }

    [TestMethod]
    public async Task AMalformedRequestIsRefused()
    {
        await using var bench = await Bench.Start();
        string[] bodies =
        [
            "", "null", "[", "{}", """{ "run": null, "series": [null] }""",
            """{ "run": null, "series": [{ "source": "other", "name": "", "field": "", "cursor": 0 }] }""",
            """{ "run": null, "series": [{ "source": "value", "name": null, "field": "", "cursor": 0 }] }""",
        ];
        foreach (var body in bodies)
        {
            using var samples = await bench.Post("samples", new StringContent(body));
            using var change = await bench.Post("parameter", new StringContent(body));
            Assert.AreEqual((HttpStatusCode.BadRequest, HttpStatusCode.BadRequest), (samples.StatusCode, change.StatusCode), body);
        }
    }

    [TestMethod]
    public async Task TwoMonitorsFollowOneRunAndThenTheNext()
    {
        await using var first = await Bench.Start();
        await first.Overview(overview => $"{overview["status"]}" == "waiting");
        var app = first.StartApp();
        await using var second = await Bench.Start(first.Name);
        var old = await first.Shows("Amp.scale.place.Y", "-3");
        Assert.AreEqual("", await second.Set(await second.Shows("Amp.level", "20"), "Amp.gain", "3"));
        await first.Shows("Amp.level", "30");
        Assert.StartsWith("error GIO6034", await first.Set(old, "Amp.note", new string('x', 10_000)));

        app.Dispose();
        await first.Overview(overview => $"{overview["status"]}" == "ended");
        await first.Shows("Amp.level", "0");
        first.StartApp();
        await first.Shows("Amp.level", "20");
        Assert.AreEqual("error GIO5052: That run is over.", await first.Set(old, "Amp.gain", "4"));
    }

    [TestMethod]
    public async Task ARequestThatASilentAppDoesNotTakeIsTakenBack()
    {
        await using var bench = await Bench.Start(patience: TimeSpan.FromMilliseconds(50));
        var folder = new MonitorFolder(bench.Name);
        var path = folder.Create(file => MonitorRegion.Write(file, new RunDescription(Environment.ProcessId, true, [], [])));
        using var region = new MonitorRegion(folder, path);
        var silent = await bench.Overview(overview => $"{overview["status"]}" == "silent");
        File.Delete(path);
        Assert.Contains("nothing was changed", await bench.Set(silent, "Amp.gain", "4"));
        Assert.IsNull(region.Requests.Take());
    }

    [TestMethod]
    public async Task WhatACrashHasLeftIsShownUntilTheNextRun()
    {
        await using var bench = await Bench.Start();
        var folder = new MonitorFolder(bench.Name);
        folder.Create(file => MonitorRegion.Write(file, new RunDescription(int.MaxValue, true, [], [])));
        await bench.Overview(overview => $"{overview["status"]}" == "gone");
        folder.Create(file => file.WriteByte(1));
        await bench.Overview(overview => $"{overview["problem"]}".StartsWith("error GIO5050", StringComparison.Ordinal));
        bench.StartApp();
        Assert.IsNull((await bench.Shows("Amp.level", "20"))["problem"]);
    }

    [TestMethod]
    public async Task TheSavedTraceIsTheRunsOwnAndAReportOpensIt()
    {
        using var tool = new ToolFolder(Bench.Amplifier);
        await using var bench = await Bench.Start();
        var app = bench.StartApp(trace: tool["run.csv"]);
        await bench.Set(await bench.Shows("Amp.level", "20"), "Amp.note", "=1,\"2\"");
        await bench.Shows("Amp.shown", "=1,\"2\"");
        app.Dispose();
        await bench.Overview(overview => $"{overview["status"]}" == "ended");
        tool.With("saved.csv", await bench.Client.GetStringAsync("trace.csv"));

        // The saved trace also has the defaults of the parameters.
        string[] defaults = ["parameter,Amp.gain,2", "parameter,Amp.note,calm", "parameter,Amp.isOn,true"];
        Lines.AreEqual(
            File.ReadLines(tool["run.csv"]),
            File.ReadLines(tool["saved.csv"]).Where(row => !defaults.Contains(row.Split(',', 2)[1])));
        tool.Succeeds("report --trace @saved.csv -o @saved.html");
    }

    [TestMethod]
    public async Task AWrongCallOfTheToolIsOneLine()
    {
        await using var bench = await Bench.Start();
        (string Code, string[] Words)[] calls =
        [
            ("GIO6030", ["a/b"]),
            ("GIO0040", ["any", "--port", $"{bench.Client.BaseAddress!.Port}"]),
            ("--port needs a number", ["any", "--port", "70000"]),
        ];
        foreach (var (code, words) in calls)
        {
            using var errors = new StringWriter();
            Assert.AreEqual(2, Tool.Run(["monitor", .. words], TextWriter.Null, errors));
            Assert.Contains(code, Lines.Of(errors.ToString().Trim()).Single());
        }
    }
}
