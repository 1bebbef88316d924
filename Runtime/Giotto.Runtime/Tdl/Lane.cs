using Giotto.CompilerServices;
using Giotto.ECode;
using Port = Giotto.CompilerServices.Port;

namespace Giotto.Tdl;

/// <summary>
/// One set of a module's task glue. A cancelled run keeps its inputs and its private copies until it returns, so the
/// next run of its task takes another lane and need not wait. Most modules have only the first.
/// </summary>
internal sealed class Lane
{
    private readonly TdlModule _module;
    private readonly Port?[] _copies;

    public Lane(TdlModule module)
    {
        _module = module;
        _copies = new Port?[module.Code.Ports.Count];
        Groups = new TdlTasks?[module.Code.Modes.Count][];
        for (var mode = 0; mode < Groups.Length; mode++)
        {
            var invocations = module.Code.Modes[mode].Invocations.Count;
            Groups[mode] = new TdlTasks?[(invocations + TdlTasks.Capacity - 1) / TdlTasks.Capacity];
        }
    }

    /// <summary>For each mode, the groups of its invocations.</summary>
    public TdlTasks?[][] Groups { get; }

    public TdlTasks GroupOf(Activity invocation) => Groups[invocation.Mode][invocation.Number / TdlTasks.Capacity]!;

    /// <summary>The port whose private copy a task's function works on in this lane.</summary>
    public Port PortOf(int id) => CopyOf(id) ?? _module.Ports[id]!;

    /// <summary>Null unless the port's task can be cancelled.</summary>
    public Port? CopyOf(int id) => _copies[id];

    /// <summary>Gives a task's outputs and then its state copies of their own.</summary>
    public Port[] CreateCopies(TaskEntry task) =>
        [.. task.Outputs.Concat(task.States).Select(id => _copies[id] ??= _module.Ports[id]!.CreateTwin())];
}
