using static Giotto.Text.Wording;

namespace Giotto.Isolation;

/// <summary>GIO5030 to GIO5049, and GIO6020 to GIO6029: what can go wrong with a machine in a child process.</summary>
internal static class IsolationErrors
{
    private const string UseSetUp = "Create it in a static method that you give to MachineOptions.SetUp, which runs there.";

    public static GiottoException ChildDied(string how, string safeValues) =>
        new(5030, $"The machine's process {how}. {safeValues}");

    public static GiottoException ParentGone(long time) =>
        new(5031, $"The app's process is gone, so its isolated machine ended the run at logical time {Time(time)}.");

    public static GiottoException CannotStart(string reason, Exception? cause = null) =>
        new(5032, $"The machine's process cannot be started: {reason.TrimEnd('.')}.", cause);

    public static GiottoException ProgramChanged() =>
        CannotStart("the program's files have changed since the app was started. Start the app again");

    public static GiottoException Damaged() => new(
        5033,
        "The memory that the app shares with its machine is damaged. Look for native or unsafe code that writes astray.");

    public static GiottoException TooMuchText(string what, int limit) => new(
        5034,
        $"The strings and arrays of {what} take more than {Number(limit)} bytes, "
        + "which is the most that crosses between the app and an isolated machine at once.");

    public static GiottoException CannotIsolate(string reason) =>
        new(6020, $"This process cannot run an isolated machine: {reason}.");

    public static GiottoException ObjectOfParent(string what) => NotInChild(
        $"{what} is an object of the app's process, but an isolated machine runs in another. {UseSetUp}");

    public static GiottoException ServiceOfParent(string type) => NotInChild(
        $"The '{type}' that the run needs is a service of the app's process, but an isolated machine runs in another. "
        + $"{UseSetUp} A module's own class needs no registration.");

    /// <param name="unsupplied">The error for a constructor that lacks an argument.</param>
    public static GiottoException NotSetUp(GiottoException unsupplied) => new(
        unsupplied.Number,
        $"{unsupplied.Text} For an isolated machine, do so in a static method that you give to MachineOptions.SetUp.");

    public static GiottoException SetUpNotStatic(string? method) => new(
        6022,
        (method is null ? "The lambda given to SetUp" : $"The set-up method '{method}'")
        + " uses an object or a variable of the app's process, but an isolated machine runs "
        + "in another. Make it a static method or a static lambda, which is not generic.");

    public static GiottoException ModuleCannotCross(string module) => new(
        6023,
        $"Module '{module}' cannot be isolated, since it is not among the app's GiottoApp.Modules. "
        + "A template that runs alone and a program from an ECodeBuilder run only in the app's process.");

    public static GiottoException AllNodes() => new(
        6024,
        "An isolated machine is one node, so it cannot run all nodes of a placement. Add --node and --bus.");

    private static GiottoException NotInChild(string message) => new(6021, message);
}
