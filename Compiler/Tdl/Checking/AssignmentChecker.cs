using Giotto.Compiler.Parsing;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.Diagnostics;
using Giotto.ECode;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>Checks the flow of values in activities: which port is set from which.</summary>
internal sealed class AssignmentChecker(
    ModuleScope scope, NameResolver names, SourceChecker sources, DiagnosticBag diagnostics)
{
    public IReadOnlyList<CheckedAssignment> OfUpdate(ActivitySyntax update, PortSymbol actuator) =>
        Connect(update, [actuator]);

    public IReadOnlyList<CheckedAssignment> OfInvocation(ActivitySyntax invocation, TaskSymbol task)
    {
        var inputs = task.PortsOf(PortKind.Input);
        var given = invocation.Assignments;
        if (given.Any(assignment => assignment.Target is not null))
        {
            var targets = given.Select(assignment => Input(task, assignment.Target!)).ToList();
            var missing = inputs.Except(targets).Select(port => port!.Name).ToList();
            if (missing.Count > 0 && !targets.Contains(null))
            {
                diagnostics.Report(invocation.Subject.Span, TdlErrors.InputsNotAssigned(task.Name, missing));
            }

            return Connect(invocation, targets);
        }

        if (given.Count != inputs.Count && task.IsWhole)
        {
            var problem = TdlErrors.ArgumentCount(task.Name, [.. inputs.Select(port => port.Name)], given.Count);
            diagnostics.Report(invocation.Subject.Span, problem);
        }

        return Connect(invocation, given.Count == inputs.Count ? [.. inputs] : new PortSymbol?[given.Count]);
    }

    /// <param name="change">A switch that has assignments.</param>
    /// <param name="invoked">The tasks that its target invokes.</param>
    public IReadOnlyList<CheckedAssignment> OfSwitch(ActivitySyntax change, IReadOnlyList<TaskSymbol> invoked)
    {
        var given = change.Assignments;
        if (given[0].Target is null)
        {
            diagnostics.Report(given[0].Source.Span.To(given[^1].Source.Span), TdlErrors.SwitchArguments());
            return [];
        }

        // The 2004 language has no other attribute, no other source and no actuator as a target.
        var isOf2004 = change.Attributes.Count == 1
            && change.Guard is null or CallGuardSyntax
            && given.All(item => sources.Read(item.Source).Port?.Symbol.Kind is PortKind.Sensor or PortKind.Output);
        return Connect(change, [.. given.Select(assignment => Target(assignment.Target!, invoked, isOf2004))]);
    }

    /// <summary>Checks the sources of an activity whose subject is not known.</summary>
    public void OfUnknown(ActivitySyntax activity) => Connect(activity, new PortSymbol?[activity.Assignments.Count]);

    private List<CheckedAssignment> Connect(ActivitySyntax activity, IReadOnlyList<PortSymbol?> targets)
    {
        var assigned = new HashSet<int>();
        var result = new List<CheckedAssignment>();
        foreach (var (syntax, target) in activity.Assignments.Zip(targets, (syntax, target) => (syntax, target)))
        {
            if (target is not null && !assigned.Add(target.Id))
            {
                diagnostics.Report(syntax.Target!.Span, TdlErrors.AssignedTwice(syntax.Target.Text));
            }

            if (sources.For(target, syntax.Source) is { } source)
            {
                result.Add(new CheckedAssignment(target!, source));
            }
        }

        return result;
    }

    private PortSymbol? Input(TaskSymbol task, Designator name)
    {
        static bool IsInput(Symbol symbol) => symbol is PortSymbol { Kind: PortKind.Input };

        var port = names.FindPort(task, new Token(TokenKind.Name, name.Text, name.Span), "input", IsInput);
        if (port is not null && !IsInput(port))
        {
            const string Remedy = " An invocation sets only inputs.";
            diagnostics.Report(name.Span, CommonErrors.WrongKind(name.Text, port.Description, "an input port", Remedy));
            return null;
        }

        return port;
    }

    // A bare name is an actuator, an output of the target mode's tasks, or any task's port, in this order.
    // A switch of the 2004 language keeps its meaning, which is the second.
    private PortSymbol? Target(Designator name, IReadOnlyList<TaskSymbol> invoked, bool isOf2004)
    {
        var actuator = name.Parts.Count == 1 && names.Peek(name) is PortSymbol { Kind: PortKind.Actuator };
        var owners = invoked.Where(task => task.Find(name.Text)?.Kind == PortKind.Output).ToList();
        if (actuator && !(isOf2004 && owners.Count == 1))
        {
            owners.Clear();
        }
        else if (owners.Count == 0)
        {
            owners.AddRange(scope.Symbols.Values.OfType<TaskSymbol>()
                .Where(task => task.Find(name.Text) is { } port && Wanted.Assignable.Accepts(port)));
        }

        if (owners.Count > 1)
        {
            var choices = owners.Select(task => $"{task.Name}.{name.Text}");
            diagnostics.Report(name.Span, TdlErrors.AmbiguousPort(name.Text, choices));
            return null;
        }

        return owners.Count == 1 ? scope.Means(name.Span, owners[0].Find(name.Text))
            : name.Parts.Count > 1 || names.Peek(name) is not null
                ? names.ResolveOwn<PortSymbol>(name, Wanted.Assignable, "set it")
            : ReportUnknown(name);
    }

    private PortSymbol? ReportUnknown(Designator name)
    {
        var tasks = scope.Symbols.Values.OfType<TaskSymbol>().ToList();
        if (tasks.TrueForAll(task => task.IsWhole) && !scope.SkippedNames.Contains(name.Text))
        {
            var ports = scope.Symbols.Values.Concat(tasks.SelectMany(task => task.Ports)).Where(Wanted.Assignable.Accepts);
            var remedy = diagnostics.Suggest(name.Text, ports.Select(port => port.Name), "A switch sets only those.");
            diagnostics.Report(name.Span, CommonErrors.UnknownName(Wanted.Assignable.Noun, name.Text, "", remedy));
        }

        return null;
    }
}
