using Giotto.Compiler.Source;
using Giotto.ECode;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>The name of an external function, where the source gives it.</summary>
internal sealed record FunctionUse(string Name, TextSpan Span);

internal sealed record CheckedPort(
    PortSymbol Symbol, ConstValue? Initial, ConstValue? Safe, FunctionUse? Source, FunctionUse? Setter);

internal sealed record CheckedTask(TaskSymbol Symbol, FunctionUse Function, IReadOnlyList<int> Arguments);

/// <summary>A module's ports and tasks in the order of their ids.</summary>
internal sealed record CheckedDeclarations(IReadOnlyList<CheckedPort> Ports, IReadOnlyList<CheckedTask> Tasks);

/// <summary>A sensor or an output that an activity reads.</summary>
internal sealed record SourcePort(PortId Id, PortSymbol Symbol);

internal sealed record CheckedGuard(FunctionUse Function, IReadOnlyList<SourcePort> Arguments)
{
    /// <summary>Set for a built-in guard.</summary>
    public TaskWatch? Watch { get; init; }
}

internal sealed record CheckedAssignment(PortSymbol Target, SourcePort Source);

/// <summary>An activity on the task, actuator or mode that is its <paramref name="Subject"/>.</summary>
internal sealed record CheckedActivity<T>(int Frequency, CheckedGuard? Guard, T Subject, IReadOnlyList<CheckedAssignment> Assignments)
    where T : Symbol;

internal sealed record CheckedMode(
    string Name,
    bool IsStart,
    int Period,
    IReadOnlyList<CheckedActivity<TaskSymbol>> Invocations,
    IReadOnlyList<CheckedActivity<PortSymbol>> Updates,
    IReadOnlyList<CheckedActivity<ModeSymbol>> Switches);
