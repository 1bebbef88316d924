using Giotto.Compiler.Analysis;

namespace Giotto.Cli.Reports;

/// <summary>An invocation, an update or a switch as reports show it. Its names are keys of the public JSON.</summary>
/// <param name="Kind"><c>task</c>, <c>actuator</c> or <c>switch</c>.</param>
/// <param name="Name">The task or the actuator within its module, or the target mode.</param>
/// <param name="Frequency">How often it happens in a period.</param>
/// <param name="OffsetUs">Where in each slot.</param>
/// <param name="Guard">Null if it has none.</param>
internal sealed record ActivityView(string Kind, string Name, int Frequency, long OffsetUs, string? Guard)
{
    /// <summary>Null unless it is a task with a LET. Where its LETs differ by a microsecond, the shorter one.</summary>
    public long? LetUs { get; init; }

    public long? WcetUs { get; init; }

    public bool Background { get; init; }

    public bool Aborts { get; init; }

    public static ActivityView Of(TimedActivity activity)
    {
        ActivityView View(string kind, string name) =>
            new(kind, name, activity.Frequency, activity.Window.Offset, activity.IsGuarded ? activity.Guard : null);

        return activity switch
        {
            Slot slot => View("task", slot.Task.OwnName) with
            {
                LetUs = slot.IsBackground ? null : slot.Let,
                WcetUs = slot.Task.Wcet,
                Background = slot.IsBackground,
            },
            TimedUpdate update => View("actuator", update.Actuator[(update.Mode.Module.Name.Length + 1)..]),
            TimedSwitch change => View("switch", change.Target.Name) with { Aborts = change.Aborts },
            _ => throw new ArgumentOutOfRangeException(nameof(activity)),
        };
    }
}
