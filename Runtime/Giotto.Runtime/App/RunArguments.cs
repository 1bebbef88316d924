using System.Globalization;
using Giotto.Kernel;
using Giotto.Text;

namespace Giotto.App;

/// <summary>
/// The flags of an app. Each sets an option, so what the command line says wins over what the program set.
/// </summary>
internal sealed class RunArguments
{
    private static readonly Flag[] Flags =
    [
        new("--simulate", null, "Run logical time as fast as it can go.",
            (run, _) => run.Simulate = true),
        new("--for", "TIME", "Run the instants from 0 to TIME inclusive, as in 1500ms (us, ms, s, min, h).",
            (run, text) => run.Options.Duration = Time(text)),
        new("--trace", "FILE", "Write the trace to FILE, as CSV.",
            (run, text) => run.Options.TraceFile = text),
        new("--trace-only", "NAME", "Trace only the names that match, as in 'Rover.left.*'. It may be repeated.",
            (run, text) => run.AddTracedNames(text)),
        new("--trace-size", "SIZE", "Begin a new trace file when one has SIZE bytes, as in 100MB (kB, MB, GB).",
            (run, text) => run.Options.TracePartSize = Size(text)),
        new("--trace-keep", "N", "Keep only the last N full trace files.",
            (run, text) => run.Options.TracePartsKept = Number(text, int.MaxValue)),
        new("--slow-trace", "POLICY", "What a trace file that falls behind causes: wait (the default) or drop.",
            (run, text) => run.Options.TracePolicy = (TracePolicy)Choice(text, "wait", "drop")),
        new("--inputs", "FILE", "Take sensor values and events from the trace in FILE.",
            (run, text) => run.Options.InputsFile = text),
        new("--set", "NAME=VALUE", "Set a parameter, as in Rover.left.kp=2. It may be repeated.",
            (run, text) => run.Options.Parameters.Add(Setting(text))),
        new("--seed", "N", "In a simulation, vary when the calls of .easm code complete.",
            (run, text) => run.Options.CompletionSeed = Number(text, int.MaxValue)),
        new("--overrun", "POLICY", "What a missed LET causes: wait (the default), skip or stop.",
            (run, text) => run.Options.OverrunPolicy = (OverrunPolicy)Choice(text, "wait", "skip", "stop")),
        new("--max-stall", "TIME", "End the run when logical time stands still for TIME.",
            (run, text) => run.Options.MaxStall = PositiveTime(text)),
        new("--pause", "POLICY", "What follows a pause: catch-up, or shift (the default under a debugger).",
            (run, text) => run.Options.PausePolicy = (PausePolicy)Choice(text, "catch-up", "shift")),
        new("--spin", "TIME", "Spin for TIME at most before an instant; 0 turns it off.",
            (run, text) => run.Options.MaxSpin = Time(text)),
        new("--priority", "N", "Ask for the real-time priority N, 50 by default; 0 asks for none.",
            (run, text) => run.Options.Priority = Number(text, 99)),
        new("--cpus", "LIST", "Use only these processors, as in 2,3.",
            (run, text) => run.SetProcessors(text)),
        new("--isolated", null, "Run the machine in a child process, safe from the app's garbage collections.",
            (run, _) => run.Options.Isolated = true),
        new("--monitor", "NAME", "Publish the run to this user's 'giotto monitor NAME'.",
            (run, text) => run.Options.Monitor = text),
        new("--monitor-can-set", null, "Let the monitor set parameters.",
            (run, _) => run.Options.MonitorCanSet = true),
        new("--nodes", "FILE", "Place the modules on nodes. Without --bus, all nodes run here.",
            (run, text) => run.Options.Node.PlacementFile = text),
        new("--node", "NAME", "Run this node of the placement.",
            (run, text) => run.Options.Node.Name = text),
        new("--bus", "URL", "Meet the other nodes on this NATS server, as in nats://host:4222.",
            (run, text) => run.Connect(text)),
        new("--system", "NAME", "Keep apart from other systems on the bus.",
            (run, text) => run.Options.Node.System = text),
        new("--late", "POLICY", "What a late remote value causes: wait (the default) or hold.",
            (run, text) => run.Options.Node.LatePolicy = (LatePolicy)Choice(text, "wait", "hold")),
        new("--peer-timeout", "TIME", "End the run when a node is silent for TIME, 10s by default.",
            (run, text) => run.Options.Node.PeerTimeout = Time(text)),
        new("--help", null, "Show this text.",
            (run, _) => run.Help = true),
    ];

    private readonly Func<string, Bus>? _connect;
    private bool _limitsTrace;

    private RunArguments(MachineOptions options, Func<string, Bus>? connect)
    {
        Options = options;
        _connect = connect;
    }

    public MachineOptions Options { get; }

    public bool Simulate { get; private set; }

    public bool Help { get; private set; }

    /// <summary>Each flag with the word for its value, if it has one, and what it does.</summary>
    public static IEnumerable<(string Name, string? Value, string Help)> Descriptions =>
        Flags.Select(flag => (flag.Name, flag.Value, flag.Help));

    public static IEnumerable<string> HelpLines => Flags.Select(flag => $"  {$"{flag.Name} {flag.Value}",-21}{flag.Help}");

    public static RunArguments Parse(IReadOnlyList<string> args, MachineOptions options, Func<string, Bus>? connect)
    {
        var run = new RunArguments(options, connect);
        for (var words = new Queue<string>(args); !run.Help && words.TryDequeue(out var word);)
        {
            var parts = (word is "-h" or "-?" ? "--help" : word).Split('=', 2);
            var flag = Array.Find(Flags, item => item.Name == parts[0]) ?? throw RunErrors.BadArgument(
                $"{Wording.Quote(WithoutSecrets(word))} is not a flag.{Spelling.Suggest(parts[0], Flags.Select(item => item.Name), "See --help.")}");
            var value = parts.Length > 1 ? parts[1]
                : flag.Value is not null && words.TryPeek(out var next) && !next.StartsWith("--", StringComparison.Ordinal) ? words.Dequeue()
                : "";
            if ((flag.Value is null) != (value.Length == 0))
            {
                throw RunErrors.BadArgument(
                    flag.Value is null ? $"{flag.Name} takes no value." : $"{flag.Name} needs a {flag.Value}.");
            }

            try
            {
                flag.Apply(run, value);
            }
            catch (FormatException needs)
            {
                throw RunErrors.BadArgument(
                    $"{flag.Name} needs {needs.Message}, not {Wording.Quote(WithoutSecrets(value))}.");
            }
        }

        if (!run.Help && options is { TracePartsKept: not null, TracePartSize: null })
        {
            throw RunErrors.BadArgument("--trace-keep needs --trace-size, which says when a file is full.");
        }

        if (!run.Help && run._limitsTrace && options.TraceFile is null)
        {
            throw RunErrors.BadArgument("--trace-only needs --trace, which names the file.");
        }

        if (!run.Help && options.Monitor is null && args.Contains("--monitor-can-set"))
        {
            throw RunErrors.BadArgument("--monitor-can-set needs --monitor and a name.");
        }

        return !run.Help && options.Node is { PlacementFile: null } node && (node.Name is not null || args.Any(word => word.Split('=')[0] == "--bus"))
            ? throw RunErrors.BadArgument("--node and --bus need --nodes and a placement file.")
            : run;
    }

    /// <summary>An argument without the user, password or token that a URL may hold.</summary>
    public static string WithoutSecrets(string word) =>
        word.LastIndexOf('@') is >= 0 and var at ? $"***{word[at..]}" : word;

    private static ParameterSetting Setting(string text) => text.Split('=', 2) is [{ Length: > 0 } name, var value]
        ? new ParameterSetting(name.Trim(), value, SettingOrigin.CommandLine, "command line")
        : throw new FormatException("a parameter's name, '=' and a value, such as Rover.left.kp=2");

    public static TimeSpan Time(string text) => TimeSpan.FromMicroseconds(TimeText.Microseconds(text));

    private static TimeSpan PositiveTime(string text) =>
        Time(text) is var time && time > TimeSpan.Zero ? time : throw new FormatException("a time above 0");

    // The words are in the order of their enum.
    private static int Choice(string text, params string[] words) =>
        Array.IndexOf(words, text) is >= 0 and var index ? index : throw new FormatException(Wording.Join(words, "or"));

    public static long Size(string text)
    {
        const long Most = 1_000_000_000_000_000;
        var number = text.TrimEnd("kKmMgGbB ".ToCharArray());
        var scale = text[number.Length..].Trim().ToUpperInvariant() switch
        {
            "KB" => 1e3,
            "MB" => 1e6,
            "GB" => 1e9,
            _ => 0,
        };
        return double.TryParse(number, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var amount)
            && amount * scale is >= MachineOptions.SmallestTracePart and <= Most
                ? (long)Math.Round(amount * scale)
                : throw new FormatException("a size of 1kB or more with a unit (kB, MB or GB), such as 100MB");
    }

    public static List<int> Processors(string list) =>
        [.. list.Split(',', StringSplitOptions.TrimEntries).Select(item => Number(item, 1023))];

    public static int Number(string text, int most) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number <= most
            ? number
            : throw new FormatException($"a number from 0 to {most}");

    private void Connect(string url)
    {
        Options.Node.Bus = _connect?.Invoke(url)
            ?? throw RunErrors.BadArgument("--bus needs <GiottoDistributed>true</GiottoDistributed> in the project.");
        Options.BusUrl = url;
    }

    // The flags together replace what the program set.
    private void AddTracedNames(string pattern)
    {
        if (!_limitsTrace)
        {
            Options.TraceOnly.Clear();
            _limitsTrace = true;
        }

        Options.TraceOnly.Add(pattern);
    }

    private void SetProcessors(string list)
    {
        Options.Processors.Clear();
        Processors(list).ForEach(Options.Processors.Add);
    }

    private sealed record Flag(string Name, string? Value, string Help, Action<RunArguments, string> Apply);
}
