using Giotto.Diagnostics;
using Giotto.ECode;
using static Giotto.Text.Wording;

namespace Giotto.Compiler.Tdl;

/// <summary>The static rules of TDL, which with <see cref="CommonErrors"/> have GIO2001 to GIO2099. A remedy that is a parameter begins with a space.</summary>
internal static class TdlErrors
{
    public static Problem NotPublic(string name, string module) =>
        new(2004, $"'{name}' is private to module '{module}'. Declare it 'public' there.");

    public static Problem TwiceInMode(string what, string name, string mode) =>
        new(2009, $"{what} '{name}' appears twice in mode '{mode}'. Keep one, with the frequency that you need.");

    public static Problem WrongAttributeName(string owner, string found, string remedy) =>
        new(2014, $"{owner} has no attribute '{found}'.{remedy}");

    public static Problem TypeMismatch(string source, PortType sourceType, string target, PortType targetType) => new(
        2019, $"'{source}' has the type '{sourceType}', but '{target}' has '{targetType}'. Give both one type, or convert in a task.");

    public static Problem ArgumentCount(string task, IReadOnlyList<string> inputs, int given) => new(
        2020,
        $"Task '{task}' has {Count(inputs.Count, "input")}, but is given {Count(given, "argument")}. "
        + (inputs.Count == 0 ? "Remove them." : $"Pass one port for {(inputs.Count > 1 ? "each of " : "")}{Quoted(inputs, "and")}."));

    public static Problem InputsNotAssigned(string task, IReadOnlyList<string> inputs) =>
        new(2021, $"Nothing is assigned to {Quoted(inputs, "and")} of task '{task}'. Add '{inputs[0]} := <port>;'.");

    public static Problem AssignedTwice(string port) => new(2022, $"'{port}' is assigned twice. Remove one assignment.");

    public static Problem SwitchToItself(string mode) => new(2023, $"Mode '{mode}' switches to itself. Name another mode, or remove the switch.");

    public static Problem SwitchArguments() =>
        new(2024, "A mode switch takes no arguments. Name each port that it sets, as in '{ task.port := source; }'.");

    public static Problem AmbiguousPort(string port, IEnumerable<string> choices) =>
        new(2026, $"'{port}' is a port of several tasks. Write {Quoted(choices, "or")}.");

    public static Problem NoStartMode(string module, string mode) =>
        new(2027, $"Module '{module}' has no start mode. Mark one, as in 'start mode {mode}'.");

    public static Problem SecondStartMode(string first) => new(2028, $"'{first}' is the start mode already. Remove one 'start'.");

    public static Problem ImportsItself(string module) => new(2029, $"Module '{module}' imports itself. Remove the import.");

    public static Problem CycleOutsideModes(string name, IEnumerable<string> cycle) => new(
        2030,
        $"'{name}' is used outside a mode, and so closes the import cycle {string.Join(" -> ", cycle)}. "
        + "Move what the modules share into a third module.");

    public static Problem NotOwn(string what, string name) =>
        new(2031, $"'{name}' belongs to another module, and only that module can {what}. Read its public sensors and outputs instead.");

    public static Problem OneCallNeeded(string task, int count) => new(
        2032, count == 0 ? $"Task '{task}' has no function. Add 'uses {task}Impl(<ports>);'." : $"Task '{task}' has a function already. Keep one.");

    public static Problem SafeWithoutActuator(string port, string description, PortKind kind) => new(
        2034,
        $"'{port}' is {description}, and only an actuator has a safe value. "
        + (kind == PortKind.Output ? "Give the safe value to the actuator that it feeds." : "Remove 'safe' and its value."));

    public static Problem SafeOutOfPlace(string port) => new(
        2035, $"The safe value of '{port}' is in the wrong place. Write it after the initial value and before 'uses'.");

    public static Problem SecondSafeValue(string port) => new(2036, $"'{port}' has a safe value already. Keep one.");

    public static Problem SafeOfOpaqueType(string port, PortType type) => new(
        2037,
        $"'{port}' has the opaque type '{type}', of which only an enum's member can be a safe value. "
        + "For a struct, let the module's class implement the C# interface 'ISafeState', "
        + "whose 'MakeSafe()' runs at the same step.");

    public static Problem RepeatedAttribute(string name) => new(2038, $"The attribute '{name}' is given twice. Keep one.");

    /// <param name="names">The attributes that the list may have.</param>
    /// <param name="bareName">The one that the item names without a value, if any.</param>
    public static Problem UnnamedAttribute(IEnumerable<string> names, string? bareName) => new(
        2039,
        "Only the first attribute may go without a name. "
        + (bareName is null
            ? $"Write {Quoted(names.Select(name => name + "="), "or")} before this value."
            : $"To set '{bareName}', add '=' and a value."));

    public static Problem WrongAttributeWord(string name, string found, string remedy) =>
        new(2040, $"The attribute '{name}' cannot be {Quote(found)}.{remedy}");

    public static Problem FrequencyMissing() => new(
        2065, "This activity has no frequency. Begin with 'freq=1', or with how often in each period it is to happen.");

    public static Problem RateForPeriod(string remedy) => new(2069, $"A mode has a period, and not a rate. {remedy}");

    public static Problem UnitOnFrequency(string written, string remedy) => new(
        2070, $"A frequency says how often in each period of the mode, so it cannot be {Quote(written)}. {remedy}");

    public static Problem FlagWithValue(string flag) =>
        new(2066, $"The attribute '{flag}' takes no value. Write the word alone, or leave it out.");

    public static Problem BackgroundWithLet(string task) => new(
        2067,
        $"Task '{task}' runs in the background here, and so has no LET. Remove 'let', or remove 'background' "
        + "if its outputs must appear at a fixed time.");
}
