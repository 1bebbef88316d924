using Giotto.Compiler.Tdl.Syntax;
using Giotto.Diagnostics;
using Giotto.ECode;
using Giotto.Tdl;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>
/// Checks a module's modes, once every module has its declarations. The result counts only if nothing was reported.
/// </summary>
internal sealed class ModeChecker
{
    private readonly ModuleScope _scope;
    private readonly NameResolver _names;
    private readonly DiagnosticBag _diagnostics;
    private readonly ConstEvaluator _constants;
    private readonly AssignmentChecker _assignments;
    private readonly GuardChecker _guards;
    private readonly List<ModeSyntax> _modes;
    private readonly List<string> _modeNames;
    private readonly TaskEntry[] _tasks;
    private readonly CheckBudget _checks = new(TdlLimits.SwitchChecks);

    public ModeChecker(ModuleUnit unit, NameResolver names, SourceChecker sources)
    {
        _scope = unit.Scope;
        _names = names;
        _diagnostics = unit.Diagnostics;
        _constants = new ConstEvaluator(_scope, names, _diagnostics);
        _assignments = new AssignmentChecker(_scope, names, sources, _diagnostics);
        _guards = new GuardChecker(names, sources, _diagnostics);
        _modes = [.. unit.Syntax.Declarations.OfType<ModeSyntax>()];
        _modeNames = _modes.ConvertAll(mode => mode.Name.Text);
        _tasks = new TaskEntry[unit.Syntax.Declarations.OfType<TaskSyntax>().Count()];
        foreach (var task in _scope.Symbols.Values.OfType<TaskSymbol>())
        {
            _tasks[task.Id] = task.Entry();
        }
    }

    public IReadOnlyList<CheckedMode> Check()
    {
        var starts = _modes.Where(mode => mode.Start is not null).ToList();
        if (starts.Count == 0 && _modes.Count > 0 && _scope.SkippedNames.Count == 0)
        {
            _diagnostics.Report(_modes[0].Name.Span, TdlErrors.NoStartMode(_scope.Name, _modes[0].Name.Text));
        }

        foreach (var mode in starts.Skip(1))
        {
            _diagnostics.Report(mode.Start!.Span, TdlErrors.SecondStartMode(starts[0].Name.Text));
        }

        List<CheckedMode> modes = [.. _modes.Select(Check)];
        var invocations = modes.SelectMany(mode => mode.Activities).Select(item => item.Entry).OfType<Invocation>()
            .ToLookup(invocation => invocation.Task);
        foreach (var (task, span) in _guards.OverrunWatches)
        {
            var isOnlyInBackground = invocations[task.Id].Any() && invocations[task.Id].All(item => item.IsBackground);
            _diagnostics.Report(span, isOnlyInBackground ? GuardErrors.BackgroundNeverOverruns(task.Name) : null);
        }

        return modes;
    }

    private CheckedMode Check(ModeSyntax syntax, int id)
    {
        var period = PeriodOf(syntax, id);
        List<Written> activities = [.. syntax.Activities.OrderBy(activity => activity.Kind)
            .Select((activity, number) => Check(activity, syntax, period, new ValuePlace(Quantity.Frequency, id, number)))
            .OfType<Written>()];
        ReportRepeats(syntax, activities);
        var mode = new CheckedMode(
            syntax.Name.Text, syntax.Start is not null, period ?? 0, [.. activities.Select(item => item.Value)]);
        if (period is not null)
        {
            CheckTiming(mode, syntax, activities);
        }

        return mode;
    }

    private long? PeriodOf(ModeSyntax syntax, int id)
    {
        var value = syntax.Period.Value;
        if (RateAdvice.ForPeriod(value) is { } problem)
        {
            _diagnostics.Report(value.Span, problem);
            return null;
        }

        if (syntax.Period.Name is { Text: not "period" } name)
        {
            const string Remedy = " Write 'period=', or the value alone.";
            _diagnostics.Report(name.Span, TdlErrors.WrongAttributeName("A mode", name.Text, Remedy));
        }

        return _constants.Number(value, new ValuePlace(Quantity.Period, id));
    }

    private Written? Check(ActivitySyntax syntax, ModeSyntax mode, long? period, ValuePlace place)
    {
        long? Evaluate(ConstSyntax value, Quantity quantity)
        {
            var problem = quantity == Quantity.Frequency ? RateAdvice.ForFrequency(value, period) : null;
            _diagnostics.Report(value.Span, problem);
            return problem is null ? _constants.Number(value, place with { Quantity = quantity }) : null;
        }

        var timing = new ActivityTiming(
            syntax,
            Evaluate,
            name => _names.Peek(name) is ConstantSymbol or PortSymbol { Kind: PortKind.Parameter },
            _diagnostics);
        var guard = syntax.Guard is { } condition ? _guards.Check(condition) : null;
        Written With(Symbol subject, int id, IReadOnlyList<CheckedAssignment> assignments) =>
            new(syntax, timing, new CheckedActivity(timing.Entry(id), guard, subject, assignments));

        switch (Subject(syntax))
        {
            case TaskSymbol task:
                return With(task, task.Id, _assignments.OfInvocation(syntax, task));
            case PortSymbol actuator:
                return With(actuator, actuator.Id, _assignments.OfUpdate(syntax, actuator));
            case ModeSymbol target:
                var problem = target.Name == mode.Name.Text ? TdlErrors.SwitchToItself(target.Name) : null;
                _diagnostics.Report(syntax.Subject.Span, problem);
                var hasAssignments = syntax.Assignments.Count > 0;
                return With(target, target.Id, hasAssignments ? _assignments.OfSwitch(syntax, TasksOf(target)) : []);
            default:
                _assignments.OfUnknown(syntax);
                return null;
        }
    }

    private Symbol? Subject(ActivitySyntax syntax) => syntax.Kind switch
    {
        ActivityKind.Invocation => _names.ResolveOwn<Symbol>(syntax.Subject, Wanted.Task, "invoke it"),
        ActivityKind.Update => _names.ResolveOwn<Symbol>(syntax.Subject, Wanted.Actuator, "set it"),
        _ => _names.ResolveOwn<Symbol>(syntax.Subject, Wanted.Mode, "enter it"),
    };

    private List<TaskSymbol> TasksOf(ModeSymbol mode) =>
    [
        .. _modes[mode.Id].Activities
            .Where(activity => activity is { Kind: ActivityKind.Invocation, Subject.Parts.Count: 1 })
            .Select(activity => _names.Peek(activity.Subject))
            .OfType<TaskSymbol>()
            .Distinct(),
    ];

    private void CheckTiming(CheckedMode mode, ModeSyntax syntax, List<Written> activities)
    {
        var known = activities.ConvertAll(
            item => item.Timing.IsKnown ? item.Value.Entry : item.Value.Entry with { Frequency = 0 });
        foreach (var fault in new TimingRules(mode.Entry(known), _tasks, _modeNames, _checks).Check())
        {
            var span = fault.Activity < 0 ? syntax.Name.Span : activities[fault.Activity].Timing.SpanOf(fault.Quantity);
            _diagnostics.Report(span, fault.Problem);
        }
    }

    private void ReportRepeats(ModeSyntax mode, List<Written> activities)
    {
        var repeats = activities.Where(activity => activity.Syntax.Kind != ActivityKind.Switch)
            .GroupBy(activity => activity.Value.Subject.Name)
            .SelectMany(group => group.Skip(1));
        foreach (var (again, _, value) in repeats)
        {
            var what = value.Subject is TaskSymbol ? "Task" : "Actuator";
            _diagnostics.Report(again.Subject.Span, TdlErrors.TwiceInMode(what, value.Subject.Name, mode.Name.Text));
        }
    }

    private sealed record Written(ActivitySyntax Syntax, ActivityTiming Timing, CheckedActivity Value);
}
