using Giotto.Compiler.Tdl.Checking;
using Giotto.ECode;

namespace Giotto.Compiler.Tdl.Lowering;

/// <summary>
/// Lowers a mode to its tables alone, from which the machine works out the instants. Their size does not depend on the
/// period, and an instance can put its own times into them.
/// </summary>
internal static class TableLowering
{
    /// <summary>Whether the report's instructions can say what a module does, in a size that is within the limit.</summary>
    public static bool CanUnroll(ModuleUnit unit)
    {
        var activities = unit.Modes.SelectMany(mode => mode.Activities).ToList();

        // Each port that an activity reads may cost an instruction that samples it.
        var size = activities.Sum(item =>
            (decimal)item.Entry.Frequency * (1 + item.Assignments.Count + (item.Guard?.Arguments.Count ?? 0)));
        return !unit.Scope.IsTemplate
            && unit.Instances.Count + unit.Constants.Count == 0
            && unit.Declarations.Ports.All(port => port.Symbol.Kind != PortKind.Parameter)
            && unit.Modes.All(mode => mode.Period <= int.MaxValue && mode.Activities.All(item => IsPlain(item, mode)))
            && size <= Limits.UnrolledSize;
    }

    public static Mode Lower(CheckedMode mode, CodeBuilder builder) => mode.Entry(
    [
        .. mode.Activities.Select(activity => activity.Entry with
        {
            Guard = activity.Guard is { } guard ? builder.Add(guard, slot: 0) : ECodeModule.None,
            Driver = builder.AddDriverOf(activity),
        }),
    ]);

    private static bool IsPlain(CheckedActivity activity, CheckedMode mode) =>
        mode.Period % activity.Entry.Frequency == 0
        && activity.Guard is null or { Operator: GuardOperator.Call }
        && activity.Entry switch
        {
            { Offset: > 0 } => false,
            Invocation invocation => invocation is { Let: null, IsBackground: false },
            ModeSwitch change => !change.Aborts && activity.Assignments.All(item => item.Target.Kind == PortKind.Output),
            _ => true,
        };
}
