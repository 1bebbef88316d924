using Giotto.Compiler.Tdl.Syntax;
using Giotto.Diagnostics;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>Checks a module's modes, once every module has its declarations. The result counts only if nothing was reported.</summary>
internal sealed class ModeChecker(ModuleScope scope, ModuleSyntax syntax, NameResolver names, DiagnosticBag diagnostics)
{
    private readonly ConstEvaluator _constants = new(names, diagnostics);
    private readonly AssignmentChecker _assignments = new(names, diagnostics);
    private readonly GuardChecker _guards = new(names, diagnostics);
    private readonly TimingRules _timing = new(scope.Name, diagnostics);
    private readonly List<ModeSyntax> _modes = [.. syntax.Declarations.OfType<ModeSyntax>()];

    public IReadOnlyList<CheckedMode> Check()
    {
        var starts = _modes.Where(mode => mode.Start is not null).ToList();
        if (starts.Count == 0 && _modes.Count > 0 && scope.SkippedNames.Count == 0)
        {
            diagnostics.Report(_modes[0].Name.Span, TdlErrors.NoStartMode(scope.Name, _modes[0].Name.Text));
        }

        foreach (var mode in starts.Skip(1))
        {
            diagnostics.Report(mode.Start!.Span, TdlErrors.SecondStartMode(starts[0].Name.Text));
        }

        return [.. _modes.Select(Check)];
    }

    private CheckedMode Check(ModeSyntax mode)
    {
        var period = _constants.Period(mode.Period);
        var invocations = Activities<TaskSymbol>(mode, period, ActivityKind.Invocation, Wanted.Task, "invoke it", _assignments.OfInvocation);
        var updates = Activities<PortSymbol>(mode, period, ActivityKind.Update, Wanted.Actuator, "set it", _assignments.OfUpdate);
        var switches = Activities<ModeSymbol>(mode, period, ActivityKind.Switch, Wanted.Mode, "enter it", (activity, target) =>
        {
            if (target.Name == mode.Name.Text)
            {
                diagnostics.Report(activity.Subject.Span, TdlErrors.SwitchToItself(target.Name));
            }

            return activity.Assignments.Count == 0 ? [] : _assignments.OfSwitch(activity, _modes[target.Id], TasksOf(_modes[target.Id]));
        });
        ReportRepeats(mode, invocations, "Task");
        ReportRepeats(mode, updates, "Actuator");
        if (period is { } known)
        {
            _timing.CheckMode(mode, known, invocations, switches);
        }

        return new CheckedMode(mode.Name.Text, mode.Start is not null, period ?? 0, Values(invocations), Values(updates), Values(switches));
    }

    private static List<CheckedActivity<T>> Values<T>(List<(ActivitySyntax Syntax, CheckedActivity<T> Value)> activities)
        where T : Symbol => [.. activities.Select(activity => activity.Value)];

    private List<TaskSymbol> TasksOf(ModeSyntax mode) =>
    [
        .. mode.Activities.Where(activity => activity.Kind == ActivityKind.Invocation)
            .Select(activity => scope.Symbols.TryGetValue(activity.Subject.Text, out var symbol) ? symbol : null)
            .OfType<TaskSymbol>()
            .Distinct(),
    ];

    // An activity whose frequency is wrong gets the frequency 0, which the timing rules pass over.
    private List<(ActivitySyntax Syntax, CheckedActivity<T> Value)> Activities<T>(
        ModeSyntax mode,
        int? period,
        ActivityKind kind,
        Wanted wanted,
        string action,
        Func<ActivitySyntax, T, IReadOnlyList<CheckedAssignment>> checkAssignments)
        where T : Symbol
    {
        var result = new List<(ActivitySyntax, CheckedActivity<T>)>();
        foreach (var activity in mode.Activities.Where(activity => activity.Kind == kind))
        {
            var frequency = _constants.Frequency(activity.Frequency) is { } count && period is { } known
                ? _timing.CheckFrequency(activity, count, known, mode.Name.Text)
                : 0;
            var slot = frequency > 0 ? period!.Value / frequency : 0;
            var guard = activity.Guard is { } call ? _guards.Check(call, slot) : null;
            if (names.ResolveOwn<T>(activity.Subject, wanted, action) is { } subject)
            {
                result.Add((activity, new CheckedActivity<T>(frequency, guard, subject, checkAssignments(activity, subject))));
            }
            else
            {
                activity.Assignments.ToList().ForEach(assignment => _assignments.Source(assignment.Source));
            }
        }

        return result;
    }

    private void ReportRepeats<T>(ModeSyntax mode, List<(ActivitySyntax Syntax, CheckedActivity<T> Value)> activities, string what)
        where T : Symbol
    {
        foreach (var (again, value) in activities.GroupBy(activity => activity.Value.Subject.Name).SelectMany(group => group.Skip(1)))
        {
            diagnostics.Report(again.Subject.Span, TdlErrors.TwiceInMode(what, value.Subject.Name, mode.Name.Text));
        }
    }
}
