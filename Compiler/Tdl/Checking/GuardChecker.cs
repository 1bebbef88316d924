using Giotto.Compiler.Tdl.Syntax;
using Giotto.Diagnostics;
using Giotto.ECode;
using Giotto.Text;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>
/// Checks guards. A guard is built in only if it is given a task, which no guard function can take,
/// so a program's own function may have the name of a built-in one.
/// </summary>
internal sealed class GuardChecker(NameResolver names, DiagnosticBag diagnostics)
{
    private static readonly Dictionary<string, WatchKind> BuiltIn =
        new[] { WatchKind.Overrun, WatchKind.Exception }.ToDictionary(TaskWatch.FunctionOf);

    private readonly AssignmentChecker _assignments = new(names, diagnostics);

    /// <param name="call">The guard.</param>
    /// <param name="slot">The period of the guarded activity.</param>
    public CheckedGuard Check(CallSyntax call, int slot)
    {
        var function = new FunctionUse(call.Function.Text, call.Function.Span);
        var guard = new CheckedGuard(function, []);
        var task = call.Arguments.FirstOrDefault(argument => names.Peek(argument) is TaskSymbol);
        var isBuiltIn = BuiltIn.TryGetValue(function.Name, out var kind);
        if (isBuiltIn && task is not null)
        {
            return guard with { Watch = Watch(call, task, kind, slot) };
        }

        if (task is not null && Spelling.Nearest(function.Name, BuiltIn.Keys) is { } meant)
        {
            var problem = CommonErrors.UnknownName("built-in guard", function.Name, "", $" Did you mean '{meant}'?");
            diagnostics.Report(function.Span, problem);
            return guard;
        }

        if (isBuiltIn && call.Arguments is [{ Parts.Count: 1 } only] && names.Peek(only) is null)
        {
            // An unknown name may be a slip for either reading. This reports it with the nearest of both.
            names.Resolve(only, Wanted.TaskOrSource);
            return guard;
        }

        return guard with { Arguments = [.. call.Arguments.Select(_assignments.Source).OfType<SourcePort>()] };
    }

    private TaskWatch? Watch(CallSyntax call, Designator name, WatchKind kind, int slot)
    {
        var function = call.Function.Text;
        if (call.Arguments.Count != 1)
        {
            diagnostics.Report(call.Function.Span, TdlErrors.WatchArgumentCount(function, name.Text, call.Arguments.Count));
            return null;
        }

        if (names.ResolveOwn<TaskSymbol>(name, Wanted.Task, $"test it with '{function}'") is not { } task)
        {
            return null;
        }

        var endsRun = kind == WatchKind.Overrun ? task.Overrun == TaskOverrun.Stop : task.SkipsExceptions == false;
        if (endsRun)
        {
            diagnostics.Report(name.Span, TdlErrors.WatchNeverHolds(kind, task.Name));
        }

        return new TaskWatch(kind, task.Id, slot);
    }
}
