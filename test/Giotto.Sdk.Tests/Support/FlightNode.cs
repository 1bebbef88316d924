using System.Diagnostics;

namespace Giotto.Sdk.Tests.Support;

/// <summary>A process that runs one node of the flight sample, built with the packed SDK.</summary>
internal sealed class FlightNode : IDisposable
{
    private static readonly Lazy<Workspace> Built = new(() =>
    {
        var home = new Workspace().App(properties: "<RootNamespace>Flight</RootNamespace><GiottoDistributed>true</GiottoDistributed>");
        foreach (var file in Directory.GetFiles(Repository.PathOf("samples", "Flight")).Where(file => Path.GetExtension(file) != ".csproj"))
        {
            home.Write(Path.GetFileName(file), File.ReadAllText(file));
        }

        home.Dotnet("build").Succeeds();
        return home;
    });

    private readonly Workspace _home = new();
    private readonly Process _process;
    private readonly List<string> _lines = [];

    /// <param name="name">The node.</param>
    /// <param name="url">The bus.</param>
    /// <param name="flags">More flags, with spaces between.</param>
    /// <param name="prefix">Variables and a command for <c>env</c> to put before it.</param>
    public FlightNode(string name, string url, string flags, params string[] prefix)
    {
        // A process that a shell started in the background ignores SIGINT, unless that is reset.
        _process = Product.Start(_home.Root, "env", [
            "--default-signal=INT", "LC_ALL=C", .. prefix, "dotnet", App, "--nodes", Built.Value["nodes.properties"], "--node", name, "--bus", url,
            "--trace", "trace.csv", "--priority", "0", "--spin", "0", "--peer-timeout", "1min", .. flags.Split(' ')]);
        _process.OutputDataReceived += Note;
        _process.ErrorDataReceived += Note;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public string Output
    {
        get
        {
            lock (_lines)
            {
                return string.Join('\n', _lines);
            }
        }
    }

    public IEnumerable<string> Trace => File.ReadLines(_home["trace.csv"]);

    private static string App => Built.Value["bin/Debug/net10.0/App.dll"];

    /// <summary>The trace of all modules in one process.</summary>
    public static List<string> Alone(string time)
    {
        var home = new Workspace();
        home.Dotnet(App, "--simulate", "--for", time, "--trace", "trace.csv").Succeeds();
        return Placements.Sorted(File.ReadLines(home["trace.csv"]));
    }

    /// <summary>The limits here only keep a failure from hanging.</summary>
    public void Says(params string[] anyOf) =>
        Assert.IsTrue(SpinWait.SpinUntil(() => anyOf.Any(text => Output.Contains(text, StringComparison.Ordinal)), TimeSpan.FromMinutes(1)), Output);

    public FlightNode Ends(int exit = 0)
    {
        Assert.IsTrue(_process.WaitForExit(TimeSpan.FromMinutes(2)), Output);
        _process.WaitForExit();
        Assert.AreEqual(exit, _process.ExitCode, Output);
        return this;
    }

    public void Signal(string signal) => Product.Run(_home.Root, "sh", "-c", $"kill -{signal} {_process.Id}").Succeeds();

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.Dispose();
    }

    private void Note(object sender, DataReceivedEventArgs line)
    {
        lock (_lines)
        {
            _lines.Add(line.Data ?? "");
        }
    }
}
