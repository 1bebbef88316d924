using Giotto.Diagnostics;
using static Giotto.Text.Wording;

namespace Giotto.Easm;

/// <summary>GIO2201 to GIO2299: E machine programs, whether they are text, built in C# or loaded.</summary>
internal static class EasmErrors
{
    public static Problem WrongOperands(string mnemonic, string form) => new(2201, $"The arguments do not fit '{mnemonic}'. Write it as {form}.");

    public static Problem NumberOutOfRange(string text, long least) =>
        new(2202, $"{Quote(text)} does not fit here. Give a whole number from {Number(least)} to {Number(int.MaxValue)}.");

    public static Problem NoInstructionThere(string what) => new(2203, $"There is no instruction at {what}. Add one, such as 'ret'.");

    public static Problem Forbidden(string mnemonic, string function, string verb, string port, string description, string allowed) =>
        new(2204, $"'{function}' {verb} '{port}', which is {description}, but a function of '{mnemonic}' {verb} only {allowed}.");

    public static Problem StackEmpty(string mnemonic, string entry, bool isCertain) =>
        new(2205, $"'{mnemonic}' needs a value, but coming from {entry} the stack is empty. Look for a missing 'psh' or an extra 'pop'.", isCertain);

    public static Problem StackFull(bool isCertain) =>
        new(2206, $"The stack grows past {Number(EModule.StackLimit)} values. Look for a missing 'pop', or a call without end.", isCertain);

    public static Problem BadReturn(long value, string entry, bool isCertain) => new(
        2207,
        $"Coming from {entry}, 'ret' finds {Number(value)} on the stack, which was not pushed as an address. Remove it with 'pop' first.",
        isCertain);

    public static Problem NoTime(string mnemonic, bool isCertain) =>
        new(2208, $"'{mnemonic}' finds 0 on the stack, but scheduled work takes time. Push a count of 1 or more.", isCertain);

    public static Problem RunsOffTheEnd(bool isCertain) => new(2209, "Execution goes on past the last instruction. End the code with 'ret'.", isCertain);

    public static Problem EndlessLoop(bool isCertain) => new(
        2210,
        $"This loop takes no time, and does not end within {Number(EModule.StepLimit)} instructions. To go round later, use 'emp' with a count above 0.",
        isCertain);

    public static Problem NeverSet(int index) => new(2211, $"The indirect jump {index} leads nowhere. Give it a label first, with 'set({index})(Label:)'.");

    public static Problem BadCopy(string function, string reason) => new(2212, $"'{function}' cannot copy: {reason}.");

    public static Problem BadPort(string port, string reason) => new(2213, $"The port '{port}' {reason}.");

    public static Problem NotComposable(string port, string first, string second, string reason) =>
        new(2214, $"'{first}' and '{second}' cannot be composed, since the port '{port}' {reason}.");

    public static Problem BadName(string name, string remedy) => new(2215, $"{Quote(name)} cannot be a name here. {remedy}");

    public static Problem WcetTooLong(string function, long wcet, long ticks) => new(
        2216, $"The wcet of '{function}' is {Time(wcet)}, but it is given {Time(ticks * EModule.Tick)}, so its result may be discarded.", IsError: false);

    public static Problem NeedsProject(string function) => new(
        2217, $"'{function}' is a C# method, which only a project can supply. In this run it computes nothing, and as a predicate it is false.",
            IsError: false);
}
