using Giotto.Diagnostics;

namespace Giotto.Generators.Analyzers;

/// <summary>GIO8101 to GIO8199: C# that is legal as a timing file's function, and almost surely not what was meant.</summary>
internal static class FunctionErrors
{
    public static Problem SwappedParameters(string method, string found, string caller, string ports, string parameter, string port) => new(
        8101,
        $"'{method}' takes ({found}), but {caller} passes ({ports}), so '{parameter}' gets the value of '{port}'. "
        + "Reorder the parameters, or the ports in the timing file.",
        IsError: false);

    public static Problem SharedField(string task, string verb, string field, string rival) => new(
        8102,
        $"{task} {verb} '{field}', which {rival}. In real time they run in parallel, so the result depends on which comes first. "
        + "Pass the value through a port, and keep a task's own memory in a state port.",
        IsError: false);

    public static Problem UnrepeatableTask(string task, string deed, string remedy) => new(8103, $"{task} {deed}. {remedy}", IsError: false);

    public static Problem Blocks(string caller, string call, string remedy) => new(
        8104,
        $"{caller} waits in {call}. It runs on the machine's thread, so every module waits with it. {remedy}",
        IsError: false);

    public static Problem HiddenInput(string guard, string input) => new(
        8105,
        $"{guard} reads {input}. No trace records that, so a replay may decide differently. "
        + "Read it in a sensor's getter, and pass the sensor to this function.",
        IsError: false);

    public static Problem CanBeRepaired(string need, string remedy) => new(8106, $"{remedy} for {need}.", IsError: false);

    public static Problem Allocates(string task, string what) => new(
        8107,
        $"{task} allocates {what}. Garbage leads to collections, which pause every task. Use a struct, stackalloc or a state port.",
        IsError: false);
}
