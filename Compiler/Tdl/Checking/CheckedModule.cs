using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.ECode;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>The name of an external function, where the source gives it.</summary>
internal sealed record FunctionUse(string Name, TextSpan Span);

internal sealed record CheckedPort(
    PortSymbol Symbol, ConstValue? Initial, ConstValue? Safe, FunctionUse? Source, FunctionUse? Setter);

internal sealed record CheckedTask(TaskSymbol Symbol, FunctionUse Function, IReadOnlyList<int> Arguments);

internal sealed record DeclaredInstance(InstanceSymbol Symbol, InstanceSyntax Syntax);

/// <summary>A module's ports, tasks and instances in the order of their ids.</summary>
internal sealed record CheckedDeclarations(
    IReadOnlyList<CheckedPort> Ports, IReadOnlyList<CheckedTask> Tasks, IReadOnlyList<DeclaredInstance> Instances);

/// <summary>A port that an activity or an instance reads.</summary>
internal sealed record SourcePort(PortId Id, PortSymbol Symbol);

internal sealed record CheckedGuard(FunctionUse Function, IReadOnlyList<SourcePort> Arguments)
{
    /// <summary>Set for a built-in guard.</summary>
    public TaskWatch? Watch { get; init; }

    public GuardOperator Operator { get; init; }

    public IReadOnlyList<CheckedGuard> Operands { get; init; } = [];
}

internal sealed record CheckedAssignment(PortSymbol Target, SourcePort Source);

/// <summary>An activity.</summary>
/// <param name="Entry">Its timing, without a guard or a driver yet.</param>
/// <param name="Guard">Null if it has none.</param>
/// <param name="Subject">The task, the actuator or the target mode.</param>
/// <param name="Assignments">What it copies.</param>
internal sealed record CheckedActivity(
    ModeActivity Entry, CheckedGuard? Guard, Symbol Subject, IReadOnlyList<CheckedAssignment> Assignments);

/// <summary>A mode, whose activities are its invocations, then its updates, and then its switches.</summary>
internal sealed record CheckedMode(string Name, bool IsStart, long Period, IReadOnlyList<CheckedActivity> Activities)
{
    /// <summary>Its entry in the tables, with these activities and no instructions.</summary>
    public Mode Entry(IReadOnlyList<ModeActivity> activities) =>
        new Mode(Name, IsStart, Period, ECodeModule.None, [], [], []).WithActivities(activities);
}
