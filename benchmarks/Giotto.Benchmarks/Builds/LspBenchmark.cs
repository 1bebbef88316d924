using System.Diagnostics;
using Giotto.Tests;

namespace Giotto.Benchmarks;

/// <summary>The time from an edit to its diagnostics in a project of 1,000 tasks, beside that of <c>giotto check</c>.</summary>
internal static class LspBenchmark
{
    private const int Tasks = 1_000;
    private const int EditsInARound = 10;

    // Not so fast that the server's own background work never starts.
    private static readonly TimeSpan BetweenKeys = TimeSpan.FromMilliseconds(100);

    public static void Run(int rounds)
    {
        var tool = Measured.BuildTool();
        foreach (var (name, write) in LargePrograms.All)
        {
            using var folder = new TempFolder();
            var files = write(Tasks).Select(source => folder.Write(source.File, source.Text)).ToList();
            folder.Write("App.csproj", Measured.Project(""));
            var check = Statistics.Median(Enumerable.Range(0, 3).Select(_ => Milliseconds(() => Commands.Run(folder.Root, "dotnet", tool, "check", "."))));
            var (first, edits) = Edit(tool, files[0], rounds * EditsInARound);
            var median = Statistics.Quantile(edits, 0.5);
            Console.WriteLine(
                $"{name}: median {median:0} ms, 95th percentile {Statistics.Quantile(edits, 0.95):0} ms, "
                + $"from the start {first:0} ms; check {check:0} ms, ratio {median / check:0.00}");
        }
    }

    private static double Milliseconds(Action action) => Statistics.Measure(action).Nanoseconds / 1e6;

    // Every second text has an error at its end. The others are sound, and so go through every step of the compiler.
    private static (double First, List<double> SortedEdits) Edit(string tool, string path, int count)
    {
        var uri = new Uri(path).AbsoluteUri;
        var text = File.ReadAllText(path);
        var start = Stopwatch.StartNew();
        using var server = Process.Start(new ProcessStartInfo("dotnet", [tool, "lsp"]) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        using var client = new LspClient(server.StandardInput.BaseStream, server.StandardOutput.BaseStream);
        void AwaitDiagnostics(int version)
        {
            var found = client.Await(message => (int?)message["params"]?["version"] == version)["params"]!["diagnostics"]!.AsArray();
            if (found.Any(item => (int)item!["severity"]! == 1) != int.IsOddInteger(version))
            {
                throw new InvalidOperationException($"Version {version} of {path} got {found}");
            }
        }

        client.Request("initialize", new { capabilities = new { } });
        client.Notify("textDocument/didOpen", new { textDocument = new { uri, version = 0, text } });
        AwaitDiagnostics(0);
        var first = start.Elapsed.TotalMilliseconds;
        List<double> edits = [];
        for (var version = 1; version <= count; version++)
        {
            Thread.Sleep(BetweenKeys);
            var change = new { text = text + new string(' ', version) + (int.IsOddInteger(version) ? "?" : "") };
            edits.Add(Milliseconds(() =>
            {
                client.Notify("textDocument/didChange", new { textDocument = new { uri, version }, contentChanges = new[] { change } });
                AwaitDiagnostics(version);
            }));
        }

        client.Request("shutdown");
        client.Notify("exit");
        server.WaitForExit();
        return (first, [.. edits.Order()]);
    }
}
