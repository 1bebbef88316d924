using System.Diagnostics;
using Giotto.Sdk.Tests.Support;

namespace Giotto.Sdk.Tests.Ending;

/// <summary>
/// Who runs the machine: <c>GiottoApp.Run</c>, an <c>EMachine</c> in the user's own Main, or the Generic Host.
/// </summary>
public enum Kind
{
    App,
    Bare,
    Host,
}

/// <summary>An option, as a flag of an app and as a key of the configuration section <c>Giotto</c>.</summary>
internal sealed record Setting(string Flag, string Key);

/// <summary>
/// One run of the app in the folder Rig. Its journal and its standard error arrive in one stream, in their order.
/// </summary>
internal sealed class RigProcess(Kind kind, string scenario = "") : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);
    private static readonly Lazy<string> Assembly = new(Build);

    private readonly List<string> _lines = [];
    private Process? _process;
    private bool _hasClosedOutput;

    public Workspace Home { get; } = new();

    /// <summary>Shell commands that precede the app, such as redirections and limits.</summary>
    public string Preparation { get; init; } = "true";

    /// <summary>A program that starts the app, such as <c>taskset</c>.</summary>
    public string Launcher { get; init; } = "";

    public string Trace { get; init; } = "trace.csv";

    public List<string> Lines
    {
        get
        {
            lock (_lines)
            {
                return [.. _lines];
            }
        }
    }

    /// <summary>The lines that the app's own code wrote.</summary>
    public List<string> Journal =>
        [.. Lines.Where(line => line.StartsWith("> ", StringComparison.Ordinal)).Select(line => line[2..])];

    /// <summary>Does the same with each kind, side by side, since most of the time goes to waiting.</summary>
    public static void ForEachKind(Action<Kind> test) => Task.WaitAll(
        Enum.GetValues<Kind>().Select(kind => Task.Factory.StartNew(() => test(kind), TaskCreationOptions.LongRunning)));

    public RigProcess Start(params Setting[] settings)
    {
        Setting[] all = [new($"--trace={Trace}", $"TraceFile={Trace}"), .. settings];
        var args = all.Select(setting => kind == Kind.App ? setting.Flag : $"--Giotto:{setting.Key}");
        Home.Variables["KIND"] = kind.ToString();
        Home.Variables["SCENARIO"] = scenario;

        // A process inherits the signals that its parent ignores. The test runner ignores some.
        var script = $"exec 2>&1; ulimit -c 0; {Preparation}; exec {Launcher} env --default-signal dotnet \"$@\"";
        _process = Product.Start(Home.Root, Home.Variables, "sh", ["-c", script, "sh", Assembly.Value, .. args]);
        new Thread(ReadLines) { IsBackground = true }.Start();
        return this;
    }

    public RigProcess WaitFor(string text) =>
        WaitUntil(() => _lines.Exists(line => line.Contains(text, StringComparison.Ordinal)), text);

    /// <summary>Waits until the setter has been called so many times more.</summary>
    public RigProcess WaitForUpdates(int count)
    {
        int Updates() => Journal.Count(entry => entry.StartsWith("set ", StringComparison.Ordinal));

        var wanted = Updates() + count;
        return WaitUntil(() => Updates() >= wanted, $"{count} more updates");
    }

    /// <summary>Sends signals, one right after the other.</summary>
    public RigProcess Signal(params string[] signals)
    {
        var commands = signals.Select(signal => $"kill -{signal} {_process!.Id}");
        Product.Run(Home.Root, "sh", "-c", string.Join("; sleep 0.1; ", commands)).Succeeds();
        return this;
    }

    /// <summary>Waits until the app has started a process.</summary>
    public string FindChild()
    {
        string? Child() => Directory.GetDirectories($"/proc/{_process!.Id}/task")
            .SelectMany(ChildrenOf)
            .FirstOrDefault();

        Assert.IsTrue(SpinWait.SpinUntil(() => Child() is not null, Patience), ToString());
        return Child()!;
    }

    /// <summary>Sends a signal to some processes at once. The app is "app".</summary>
    public RigProcess SignalEach(string signal, params string[] processes)
    {
        var ids = processes.Select(process => process == "app" ? $"{_process!.Id}" : process);
        Product.Run(Home.Root, "sh", "-c", $"kill -{signal} {string.Join(' ', ids)}").Succeeds();
        return this;
    }

    /// <summary>It also waits until every process that shares the app's output is gone.</summary>
    public RigProcess ExitsWith(int code)
    {
        Assert.IsTrue(_process!.WaitForExit(Patience), $"The process does not end. {this}");
        WaitUntil(() => _hasClosedOutput, "the end of the output");
        Assert.AreEqual(code, _process.ExitCode, ToString());
        return this;
    }

    public RigProcess Says(string text)
    {
        Assert.Contains(text, string.Join('\n', Lines), ToString());
        return this;
    }

    public override string ToString()
    {
        var shown = Lines.Where(line => !line.StartsWith("> set", StringComparison.Ordinal)).TakeLast(60);
        return $"{kind} with '{scenario}' wrote:\n{string.Join('\n', shown)}";
    }

    public void Dispose()
    {
        _process?.Kill();
        _process?.WaitForExit();
    }

    private static string[] ChildrenOf(string thread)
    {
        try
        {
            return File.ReadAllText($"{thread}/children").Split(' ', StringSplitOptions.RemoveEmptyEntries);
        }
        catch (IOException)
        {
            // The thread has ended meanwhile.
            return [];
        }
    }

    private static string Build()
    {
        var items = $"""
            <PackageReference Include="Giotto.Hosting" Version="{Product.Version}" />
            <FrameworkReference Include="Microsoft.AspNetCore.App" />
            """;

        // The app starts over a hundred times, and is never timed.
        const string Properties = "<TieredCompilationQuickJit>true</TieredCompilationQuickJit><TieredPGO>false</TieredPGO>";
        var home = new Workspace().App(properties: Properties, items: items);
        foreach (var path in Directory.GetFiles(Repository.PathOf("test", "Giotto.Sdk.Tests", "Rig")))
        {
            home.Write(Path.GetFileName(path), File.ReadAllText(path));
        }

        home.Dotnet("build").Succeeds();
        return home["bin/Debug/net10.0/App.dll"];
    }

    private RigProcess WaitUntil(Func<bool> holds, string what)
    {
        var clock = Stopwatch.StartNew();
        lock (_lines)
        {
            while (!holds())
            {
                if (_hasClosedOutput || clock.Elapsed > Patience)
                {
                    Assert.Fail($"Waited in vain for '{what}'. {this}");
                }

                Monitor.Wait(_lines, TimeSpan.FromSeconds(1));
            }
        }

        return this;
    }

    private void ReadLines()
    {
        for (var isOpen = true; isOpen;)
        {
            var line = _process!.StandardOutput.ReadLine();
            isOpen = line is not null;
            lock (_lines)
            {
                _lines.AddRange(line is null ? [] : [line]);
                _hasClosedOutput = !isOpen;
                Monitor.PulseAll(_lines);
            }
        }
    }
}
