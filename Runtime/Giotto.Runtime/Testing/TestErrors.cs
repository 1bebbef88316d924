using Giotto.Text;

namespace Giotto.Testing;

/// <summary>Options of the test kit that do not fit the program.</summary>
internal static class TestErrors
{
    public static GiottoException NoSuchTask(string task, List<string> tasks) =>
        new(6051, $"A fault is injected into {Wording.Quote(task)}, which is no task of this run.{Suggest(task, tasks)}");

    public static GiottoException CannotOverrun(string task, string reason) =>
        new(6052, $"No overrun can be injected into '{task}': {reason}.");

    public static GiottoException CannotStandIn(string module, string reason) =>
        new(6053, $"'{module}' cannot have a stand-in: {reason}.");

    public static GiottoException CannotStartIn(Enum mode, string? instance) => new(
        6054,
        $"'{mode.GetType().DeclaringType?.Name}.{mode.GetType().Name}.{mode}' is no mode of "
        + (instance is null ? "a TDL module of this run." : $"an instance that is named {Wording.Quote(instance)}."));

    private static string Suggest(string task, List<string> tasks)
    {
        var otherwise = tasks.Count == 0 ? "No task runs." : $"Name one such as {Wording.Quoted(tasks.Take(4), "or")}.";
        return tasks.Find(name => name.EndsWith($".{task}", StringComparison.Ordinal)) is { } full
            ? $" Did you mean '{full}'?"
            : Spelling.Suggest(task, tasks, otherwise);
    }
}
