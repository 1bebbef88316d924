using Giotto.Diagnostics;

namespace Giotto.Compiler.Lf.Checking;

/// <summary>
/// The rules of the thesis's section 3.12, which keep concurrent processes from sharing data. What a process uses counts for
/// its callers too, so one that calls a sibling with an outer variable cannot be created either.
/// </summary>
internal static class SharingRules
{
    public static void Check(LfModule module, DiagnosticBag diagnostics)
    {
        var bodies = module.Processes.ToDictionary(process => process, process => process.Body.SelectMany(command => command.Parts()).ToList());
        var callers = module.Processes.SelectMany(process => Callees(bodies[process]).Select(callee => (callee, process)))
            .ToLookup(call => call.callee, call => call.process);
        module.Processes.ForEach(process => Summarize(process, bodies[process]));
        for (var pending = new Stack<Process>(callers.Select(calls => calls.Key)); pending.Count > 0;)
        {
            var callee = pending.Pop();
            callers[callee].Where(caller => Absorb(caller, callee.Reaches, callee.Effect)).ToList().ForEach(pending.Push);
        }

        foreach (var process in module.Processes.Where(process => process is { IsExported: true, Reaches: not null }))
        {
            diagnostics.Report(
                process.Span, LfErrors.CannotExport(process.Name, $"it uses the variable '{process.Reaches!.Name}', which its callers would share"));
        }

        foreach (var start in bodies.Values.SelectMany(body => body).OfType<Start>().Where(start => start.Creates))
        {
            diagnostics.Report(start.Span, Obstacle(start.Invocation.Callee) is { } reason ? LfErrors.CallOnly(start.Invocation.Callee.Name, reason) : null);
        }

        foreach (var guard in bodies.Values.SelectMany(body => body).OfType<Select>().SelectMany(select => select.Guards).Where(guard => guard.Examines))
        {
            var effect = guard.Message.Values.Append(guard.Condition!)
                .SelectMany(value => value.Parts()).Select(EffectOf).FirstOrDefault(found => found is not null);
            diagnostics.Report(guard.Condition!.Span, effect is null ? null : LfErrors.ConditionHasEffect(effect));
        }
    }

    private static string? EffectOf(Expression part) => part switch
    {
        Invocation call => call.Callee.Effect,
        VariableUse { Variable.Address: not null } use => $"'{use.Variable.Name}' is in a device",
        VariableUse { Type.IsPort: true } use => $"'{use.Variable.Name}' is a port",
        _ => null,
    };

    private static string? Obstacle(Process process) =>
        process.Parameters.Find(parameter => parameter.IsReference) is { } shared ? $"it would share its VAR parameter '{shared.Name}'"
        : process.Result is not null ? "it has a result"
        : process.Reaches is { } variable ? $"it uses the variable '{variable.Name}' of '{variable.Owner.Name}'. Pass the value as a parameter"
        : null;

    private static IEnumerable<Expression> Expressions(List<Command> body) =>
        body.Where(command => command is not Start).SelectMany(command => command.Expressions)
            .Concat(body.OfType<Start>().SelectMany(start => start.Creates ? start.Invocation.Arguments : [start.Invocation]))
            .SelectMany(expression => expression.Parts());

    private static IEnumerable<Process> Callees(List<Command> body) => Expressions(body).OfType<Invocation>().Select(call => call.Callee).Distinct();

    private static void Summarize(Process process, List<Command> body)
    {
        bool IsForeign(Expression place) => place.Root is { } variable && (variable.IsReference || variable.Owner != process);
        var acts = body.Exists(command => command is Message or Start { Creates: true } or Primitive { Name: not "ASSERT" });
        var writes = body.OfType<Assignment>().Any(assignment => IsForeign(assignment.Target));
        Absorb(process, null, acts ? $"'{process.Name}' communicates" : writes ? $"'{process.Name}' changes a variable that is not its own" : null);
        foreach (var use in Expressions(body).OfType<VariableUse>())
        {
            Absorb(process, use.Type.IsPort ? null : use.Variable, EffectOf(use));
        }
    }

    // Returns whether anything was new.
    private static bool Absorb(Process process, Variable? variable, string? effect)
    {
        var before = (process.Reaches, process.Effect);
        process.Reaches = variable?.Owner.Depth < (process.Reaches?.Owner ?? process).Depth ? variable : process.Reaches;
        process.Effect ??= effect;
        return before != (process.Reaches, process.Effect);
    }
}
