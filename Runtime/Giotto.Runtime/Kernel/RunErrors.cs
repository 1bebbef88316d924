using Giotto.Kernel;
using static Giotto.Text.Wording;

namespace Giotto;

/// <summary>GIO4001 to GIO4999: loading. GIO5001 to GIO5999: running. GIO6001 to GIO6999: what the caller passed.</summary>
internal static class RunErrors
{
    private const string Rebuild = "Rebuild the project.";

    public static GiottoException ECodeMissing(string module) =>
        new(4001, $"'{module}.ecode' is not in its assembly. Build the project with Giotto.Sdk.");

    public static GiottoException ECodeUnreadable(string module, string reason) =>
        new(4002, $"'{module}.ecode' is refused: {reason}. {Rebuild}");

    public static GiottoException ECodeForeign(string module, string found) =>
        new(4003, $"'{module}.ecode' is refused: it holds the module {Quote(found)}. {Rebuild}");

    public static GiottoException ECodeStale(string module) => new(
        4004,
        $"'{module}.ecode' is refused: it is stale or damaged, and does not match the C# code built with it. {Rebuild}");

    public static GiottoException ImportStale(string client, string service) => new(
        4005,
        $"Module '{client}' is refused: it is stale, built against another version of '{service}'. Rebuild the project that holds it.");

    public static GiottoException DuplicateModule(string module, string first, string second) =>
        new(4006, $"Two modules are named '{module}', in {first} and in {second}. Rename one.");

    public static GiottoException CannotCreate(string module, string type, Type? missing) => new(
        4007,
        $"The class '{type}' of module '{module}' needs "
        + (missing is null ? "a constructor that can be called" : $"a '{missing.Name}' for its constructor")
        + ". Supply that, or an instance of the class, with MachineOptions.Use or Services.");

    public static GiottoException NotComposable(string reason) => new(4008, reason);

    public static GiottoException Threw(UserFunction function, long time, Exception cause) =>
        (function.Owner?.Name, cause) switch
        {
            (null, _) => HostCodeThrew(function, time, cause),
            (var module, Trap trap) => Trapped(module, function.Name, time, trap),
            (var module, _) => ModuleCodeThrew(module, function, time, cause),
        };

    public static GiottoException Overran(string task, long time, string cause) => new(
        5003,
        $"Task '{task}' missed the end of its LET at logical time {Time(time)}, and the overrun policy is 'stop'.{cause}");

    public static GiottoException Stuck(UserFunction function, long time, string consequence) =>
        new(5004, $"The run ended at logical time {Time(time)}, but {function} has not returned.{consequence}");

    public static GiottoException Stalled(long time, long limit, string cause) =>
        new(5014, $"Logical time stood still at {Time(time)} for longer than the limit of {Time(limit)}: {cause}.");

    public static GiottoException Crashed(object thrown, long time) => new(
        5015,
        $"An unhandled exception ended the process at logical time {Time(time)}: "
        + (thrown is Exception error ? Describe(error) : thrown.ToString()),
        thrown as Exception);

    public static GiottoException TraceFailed(string path, string reason) =>
        new(5005, $"The trace '{path}' is cut short: {reason}.");

    public static GiottoException EventQueueFull(string name, int capacity) => new(
        5006,
        $"An occurrence of {Quote(name)} was refused, since {Number(capacity)} are waiting for the machine. Raise events less often.");

    public static GiottoException TooMany(string what, int limit, long time) => new(
        5008,
        $"There are more than {Number(limit)} {what} at logical time {Time(time)}. Let some end before starting more.");

    public static GiottoException Disagreement(string node, string peer, string reason) =>
        new(5009, $"Node '{node}' cannot join node {Quote(peer)}: {Plain(reason)}.");

    public static GiottoException PeerSilent(string peer, string node, long time, bool isConnected) => new(
        5010,
        $"Node '{peer}' has been silent for {Time(time)}{(isConnected ? "" : $", and '{node}' has lost the bus")}.");

    public static GiottoException PeerFailed(string peer, string reason) =>
        new(5011, $"Node {Quote(peer)} ended the run. {Plain(reason)}");

    public static GiottoException ResultTooLarge(string task, int size, int limit, bool isTheServers) => new(
        5012,
        $"A result of task '{task}' takes {Number(size)} bytes on the bus, above the limit of {Number(limit)}. Share less, or in parts."
        + (isTheServers ? " The limit is the server's max_payload, which can be raised." : ""));

    public static GiottoException PeerStuck(string peer, long time, long limit) => new(
        5020,
        $"Node '{peer}' is stuck: its logical time has stood still at {Time(time)} for {Time(limit)}. "
        + "Its own warnings name the function. If an instant may take that long, raise the peer timeout.");

    public static GiottoException BusRefused(string reason) => new(5013, $"The bus cannot be used: {reason}.");

    public static GiottoException BadArgument(string message) => new(6001, message) { Place = "command line" };

    public static GiottoException BadSetting(string key, string needs, string found) =>
        new(6013, $"This setting needs {needs}, not {Quote(found)}.") { Place = $"configuration key '{key}'" };

    public static GiottoException UnknownSetting(string path, string key, List<string> known) =>
        new(6017, $"There is no such setting.{Text.Spelling.Suggest(key, known, $"The keys here are {Join(known, "and")}.")}")
        {
            Place = $"configuration key '{path}'",
        };

    public static GiottoException CannotOpen(string path, string verb, string reason) =>
        new(6002, $"The file cannot be {verb}: {reason}.") { Place = path };

    public static GiottoException TraceOverInputs(string path) =>
        CannotOpen(path, "written", "it is also the file of inputs. Give the trace another name");

    public static GiottoException BadRow(string path, long line, string message) =>
        new(6003, message) { Place = $"{path}({line})" };

    public static GiottoException UnknownInput(string path, long line, string kind, string name, string remedy) =>
        new(6004, $"There is no {kind} {Quote(name)}.{remedy}") { Place = $"{path}({line})" };

    public static GiottoException BadInputValue(string path, long line, string name, string value, string needs) =>
        new(6005, $"{Quote(value)} is not a value for '{name}', which takes {needs}.{Text.LookAlikes.Note(value)}")
        {
            Place = $"{path}({line})",
        };

    public static GiottoException BadPlacement(string path, int line, string message) =>
        new(6006, message) { Place = $"{path}({line})" };

    public static GiottoException NotTransparent(string place, string message) => new(6007, message) { Place = place };

    public static GiottoException OnlyForTests() =>
        new(6050, "A stand-in, a start mode or an injected fault is only for a test that calls Simulation.Start.");

    public static GiottoException BadCheck(string message) => new(6008, message);

    // Text from the network is kept short and on one line.
    private static ProgramFaultException ModuleCodeThrew(
        string module, UserFunction function, long time, Exception cause) =>
        new(5001, Throwing(function, time, cause), module, function.Name, time, cause);

    private static GiottoException HostCodeThrew(UserFunction function, long time, Exception cause) =>
        new(5002, Throwing(function, time, cause), cause);

    private static ProgramFaultException Trapped(string module, string function, long time, Trap trap) => new(
        5007,
        $"{trap.Reason} That was in '{function}' of '{module}', at logical time {Time(time)}.",
        module,
        function,
        time,
        null)
    { Place = trap.Place };

    private static string Throwing(UserFunction function, long time, Exception cause) =>
        $"{Capitalize(function)} threw at logical time {Time(time)}: {Describe(cause)}";

    private static string Plain(string text) => new([.. text.Take(1_000).Select(c => char.IsControl(c) ? ' ' : c)]);

    private static string Capitalize(UserFunction function) =>
        function.ToString() is [var first, .. var rest] ? char.ToUpperInvariant(first) + rest : "";

    private static string Describe(Exception cause) => $"{cause.GetType().Name}: {cause.Message}";
}
