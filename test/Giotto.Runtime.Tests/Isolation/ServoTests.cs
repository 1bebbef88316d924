using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Giotto.Runtime.Tests.Isolation;

/// <summary>The sample Servo, as a process that listens on loopback.</summary>
[TestClass]
[OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
public sealed partial class ServoTests : IDisposable
{
    private const int Clients = 8;
    private const int RoundsOfAClient = 100;

    private readonly Process _app;
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = InApp.Patience };
    private readonly CancellationTokenSource _limit = new(InApp.Patience);

    public ServoTests()
    {
        var folder = Repository.PathOf("samples", "Servo");
        var output = Path.GetRelativePath(Repository.PathOf("test", "Giotto.Runtime.Tests"), AppContext.BaseDirectory);
        string[] arguments =
            [Path.Combine(folder, output, "Servo.dll"), "--urls=http://127.0.0.1:0", "--priority=0", "--for=5min"];
        _app = Process.Start(
            new ProcessStartInfo("dotnet", arguments) { WorkingDirectory = folder, RedirectStandardOutput = true })!;
    }

    public void Dispose()
    {
        _app.Kill();
        _app.Dispose();
        _http.Dispose();
        _limit.Dispose();
    }

    [TestMethod]
    public async Task UnderLoadItReachesItsTargetAndThePageGetsEveryMillisecond()
    {
        var log = await StartAsync();
        await Task.WhenAll(Enumerable.Range(0, Clients).Select(LoadAsync));
        Assert.AreEqual(HttpStatusCode.BadRequest, (await PutTargetAsync(181)).StatusCode);
        await PutTargetAsync(-42);
        JsonElement status;
        do
        {
            await Task.Delay(50, _limit.Token);
            status = await GetAsync("status");
        }
        while (Math.Abs(status.GetProperty("angle").GetDouble() + 42) > 0.01);

        Assert.IsTrue(status.GetProperty("isIsolated").GetBoolean());
        var times = (await GetAsync("samples")).EnumerateArray()
            .Select(sample => sample.GetProperty("time").GetInt32()).ToList();
        Assert.IsNotEmpty(times);
        CollectionAssert.AreEqual(Enumerable.Range(times[0], times.Count).ToList(), times);

        InApp.Signal(_app.Id, "TERM");
        await _app.WaitForExitAsync(_limit.Token);
        Assert.AreEqual(0, _app.ExitCode, await log);
        Assert.Contains(" in real time: ", await log);
    }

    [TestMethod]
    public async Task ThePagePlotsTheLoop()
    {
        var browser = Needs.Program("chromium", package: "chromium");
        _ = await StartAsync();
        await PutTargetAsync(90);
        while ((await GetAsync("status")).GetProperty("angle").GetDouble() < 80)
        {
            await Task.Delay(50, _limit.Token);
        }

        using var folder = new TempFolder();
        string[] arguments =
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync", "--no-proxy-server", "--virtual-time-budget=200",

            // Chromium refuses to start as root with its sandbox.
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            $"--user-data-dir={folder["profile"]}", "--dump-dom", _http.BaseAddress!.AbsoluteUri,
        ];
        var page = Commands.Run(folder.Root, browser, arguments);
        Assert.Contains("The machine runs in its own process.", page);
        Assert.Contains(">90°</output>", page);
        Assert.Contains(" 1000,-90\"", page);
    }

    [GeneratedRegex(@"http://127\.0\.0\.1:\d+")]
    private static partial Regex Address();

    /// <returns>The rest of the log.</returns>
    private async Task<Task<string>> StartAsync()
    {
        while (_http.BaseAddress is null)
        {
            var line = await _app.StandardOutput.ReadLineAsync(_limit.Token)
                ?? throw new AssertFailedException("The app has ended.");
            _http.BaseAddress = Address().Match(line) is { Success: true } address ? new Uri(address.Value) : null;
        }

        return _app.StandardOutput.ReadToEndAsync();
    }

    private async Task LoadAsync(int client)
    {
        for (var round = 0; round < RoundsOfAClient; round++)
        {
            (await PutTargetAsync((client * 20) - round)).EnsureSuccessStatusCode();
            await GetAsync($"samples?after={(await GetAsync("status")).GetProperty("instants").GetInt64() - 200}");
        }
    }

    private Task<JsonElement> GetAsync(string path) => _http.GetFromJsonAsync<JsonElement>(path, _limit.Token);

    private Task<HttpResponseMessage> PutTargetAsync(double degrees) =>
        _http.PutAsJsonAsync("target", new { degrees }, _limit.Token);
}
