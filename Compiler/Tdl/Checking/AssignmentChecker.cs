using Giotto.Compiler.Parsing;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.Diagnostics;
using Giotto.ECode;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>Checks the flow of values in activities: which port is set from which.</summary>
internal sealed class AssignmentChecker(NameResolver names, DiagnosticBag diagnostics)
{
    public SourcePort? Source(Designator name) =>
        names.Resolve(name, Wanted.Source) is { Symbol: PortSymbol port } found ? new SourcePort(new PortId(found.Import, port.Id), port) : null;

    public IReadOnlyList<CheckedAssignment> OfUpdate(ActivitySyntax update, PortSymbol actuator) => Connect(update, [actuator]);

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
            diagnostics.Report(invocation.Subject.Span, TdlErrors.ArgumentCount(task.Name, [.. inputs.Select(port => port.Name)], given.Count));
        }

        return Connect(invocation, given.Count == inputs.Count ? [.. inputs] : new PortSymbol?[given.Count]);
    }

    public IReadOnlyList<CheckedAssignment> OfSwitch(ActivitySyntax change, ModeSyntax target, IReadOnlyList<TaskSymbol> invoked)
    {
        if (change.Assignments[0].Target is null)
        {
            diagnostics.Report(change.Assignments[0].Source.Span.To(change.Assignments[^1].Source.Span), TdlErrors.SwitchArguments());
            return [];
        }

        return Connect(change, [.. change.Assignments.Select(assignment => Output(assignment.Target!, target, invoked))]);
    }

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

            if (Source(syntax.Source) is { Symbol.Type: { } sourceType } source && target?.Type is { } targetType)
            {
                if (sourceType != targetType)
                {
                    diagnostics.Report(syntax.Source.Span, TdlErrors.TypeMismatch(syntax.Source.Text, sourceType, target.Name, targetType));
                }

                result.Add(new CheckedAssignment(target, source));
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
            diagnostics.Report(name.Span, CommonErrors.WrongKind(name.Text, port.Description, "an input port", " An invocation sets only inputs."));
            return null;
        }

        return port;
    }

    private PortSymbol? Output(Designator name, ModeSyntax mode, IReadOnlyList<TaskSymbol> invoked)
    {
        var isWhole = mode.IsWhole && invoked.All(task => task.IsWhole);
        if (name.Parts.Count > 1)
        {
            var port = names.ResolveOwn<PortSymbol>(name, Wanted.Output, "set it");
            if (port is not null && isWhole && !invoked.Any(task => task.Name == name.Parts[0].Text))
            {
                diagnostics.Report(name.Span, TdlErrors.NotInTargetMode(name.Parts[0].Text, mode.Name.Text));
            }

            return port;
        }

        var owners = invoked.Where(task => task.Find(name.Text)?.Kind == PortKind.Output).ToList();
        if (owners.Count > 1)
        {
            diagnostics.Report(name.Span, TdlErrors.AmbiguousPort(name.Text, owners.Select(task => $"{task.Name}.{name.Text}")));
        }
        else if (owners.Count == 0 && isWhole)
        {
            var outputs = invoked.SelectMany(task => task.PortsOf(PortKind.Output)).Select(port => port.Name);
            var remedy = diagnostics.Suggest(name.Text, outputs, "A switch sets only outputs of the tasks that its target invokes.");
            diagnostics.Report(name.Span, CommonErrors.UnknownName("output", name.Text, $" among the tasks of mode '{mode.Name.Text}'", remedy));
        }

        return owners.Count == 1 ? owners[0].Find(name.Text) : null;
    }
}
