using Giotto.ECode;

namespace Giotto.Tdl;

/// <summary>How the modes of a module invoke one of its tasks.</summary>
[Flags]
internal enum TaskUse
{
    None = 0,
    WithLet = 1,
    InBackground = 2,

    /// <summary>A switch may fall inside its LET.</summary>
    Abortable = 4,

    /// <summary>A LET may end without a run, or the mode finds its due activities as it goes.</summary>
    Irregular = 8,
}

/// <summary>What follows from a module's E code alone. All instances with that code share it.</summary>
internal sealed class ModuleShape
{
    public ModuleShape(ECodeModule code)
    {
        PortNames = code.PortNames();
        StartDrivers = code.StartDrivers();
        Timelines = new Timeline?[code.Modes.Count];
        TaskUses = new TaskUse[code.Tasks.Count];
        for (var id = 0; id < Timelines.Length; id++)
        {
            var mode = code.Modes[id];
            Timelines[id] = mode.IsStub ? null : new Timeline(code, mode);
            foreach (var invocation in mode.Invocations)
            {
                var isIrregular = invocation.Guard != ECodeModule.None || Timelines[id]!.IsWalked;
                TaskUses[invocation.Task] |= UseOf(invocation, mode) | (isIrregular ? TaskUse.Irregular : TaskUse.None);
            }
        }
    }

    public string[] PortNames { get; }

    public int[] StartDrivers { get; }

    /// <summary>By the ids of the modes. The stub has none.</summary>
    public Timeline?[] Timelines { get; }

    /// <summary>By the ids of the tasks.</summary>
    public TaskUse[] TaskUses { get; }

    private static TaskUse UseOf(Invocation invocation, Mode mode)
    {
        if (invocation.IsBackground)
        {
            return TaskUse.InBackground;
        }

        // To take a task for abortable is always right, and only slower, so the search is short.
        foreach (var change in mode.Switches)
        {
            if (change.Aborts && WindowCut.Find(mode, change, invocation, new CheckBudget(1_000)) is not null)
            {
                return TaskUse.WithLet | TaskUse.Abortable;
            }
        }

        return TaskUse.WithLet;
    }
}
