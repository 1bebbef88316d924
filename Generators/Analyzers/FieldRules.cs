using Giotto.Diagnostics;
using Giotto.Generators.Handover;
using Microsoft.CodeAnalysis;
using Diagnostic = Microsoft.CodeAnalysis.Diagnostic;

namespace Giotto.Generators.Analyzers;

/// <summary>Finds the fields through which a value reaches or leaves a task, or reaches a guard, behind the machine's back.</summary>
internal sealed class FieldRules
{
    private readonly List<Touch> _touches;
    private readonly OutsideWriters _outside;

    public FieldRules(IReadOnlyList<Function> functions, CallGraph calls, SourceIndex code)
    {
        _touches =
        [
            .. from function in functions
               from access in calls.EffectsOf(function.Method).Accesses
               select new Touch(function, calls.WithEffectOfCall(access)),
        ];
        _outside = new OutsideWriters(code, calls, functions.Select(function => function.Method), _touches.Select(touch => touch.Access));
    }

    public IEnumerable<Diagnostic> Check()
    {
        var running = _touches.Where(touch => touch.By.Duty != Duty.Initializer && touch.By.Use.Caller.Modes is not { Count: 0 });
        foreach (var ofField in running.GroupBy(touch => touch.Access.Field, SymbolEqualityComparer.Default))
        {
            List<Touch> all = [.. ofField];
            var writes = all.FindAll(touch => touch.Access.IsWrite);
            foreach (var ofFunction in all.GroupBy(touch => touch.By))
            {
                // One warning for a function and a field is enough, and a write shows the fault best.
                var findings =
                    from touch in ofFunction.OrderBy(touch => !touch.Access.IsWrite)
                    let problem = touch.By.Duty == Duty.Guard ? CheckGuard(touch, writes)
                        : touch.By.Use.Caller.IsOnWorker ? CheckTask(touch, touch.Access.IsWrite ? all : writes)
                        : null
                    where problem is not null
                    select problem.At(touch.Access.Place.GetLocation());
                if (findings.FirstOrDefault() is { } finding)
                {
                    yield return finding;
                }
            }
        }
    }

    // Each module has an object of its own.
    private static bool Meet(Touch one, Touch other) =>
        (one.Access.Field.IsStatic || one.By.Use.Module == other.By.Use.Module) && one.Access.Overlaps(other.Access);

    private static bool Race(Touch task, Touch other) =>
        Meet(task, other)
        && CanRunTogether(task.By, other.By)
        && !other.IsOrderlyInBackground
        && !(task.IsOrderlyOutput && other.IsOrderlyOutput);

    // A switch of modes comes when the tasks of the old mode have ended.
    private static bool CanRunTogether(Function task, Function other)
    {
        var mine = task.Use.Caller;
        var theirs = other.Use.Caller;
        if (task.Use.Module != other.Use.Module || !theirs.IsOnWorker)
        {
            return true;
        }

        var haveModes = mine is { Duty: Duty.Task, Modes: not null } && theirs is { Duty: Duty.Task, Modes: not null };
        return mine.Name != theirs.Name && (!haveModes || mine.Modes!.Any(theirs.Modes!.Contains));
    }

    private Problem? CheckTask(Touch touch, List<Touch> rivals)
    {
        var access = touch.Access;
        var rival = touch.IsOrderlyInBackground ? null
            : rivals.Find(other => Race(touch, other)) is { } found ? $"{found.By.Description} {found.Verb}"
            : access is { IsWrite: true, Field.IsStatic: true } && touch.By.Use.IsOfTemplate && !touch.IsOrderlyOutput
                ? "is static, and so is shared by all instances of the template"
            : access.IsRead && _outside.WriterOf(access) is { } writer ? $"{writer} changes"
            : null;
        return rival is null ? null : FunctionErrors.SharedField(touch.By.Subject, touch.Verb, access.Field.Name, rival);
    }

    // A replay calls setters and guards again with the same values, so it sees what they write. A task's write has its own warning.
    private Problem? CheckGuard(Touch touch, List<Touch> writes)
    {
        var access = touch.Access;
        var source = !access.IsRead ? null
            : writes.Find(other => other.By.Duty == Duty.Getter && Meet(touch, other)) is { } getter ? $"{getter.By.Description} changes"
            : _outside.WriterOf(access) is { } writer ? $"{writer} changes"
            : writes.Count == 0 && _outside.IsLeftToOthers(access.Field) ? "is there for other code to change"
            : null;
        return source is null ? null : FunctionErrors.HiddenInput(touch.By.Subject, $"'{access.Field.Name}', which {source}");
    }

    private sealed record Touch(Function By, FieldAccess Access)
    {
        public string Verb => Access.IsWrite ? "changes" : "reads";

        /// <summary>When a background task runs is open anyway, so it only has to avoid a data race.</summary>
        public bool IsOrderlyInBackground => By.Duty == Duty.BackgroundTask && Access.IsSynchronized;

        /// <summary>Such as counting calls with <c>Interlocked</c>, from which no value comes back.</summary>
        public bool IsOrderlyOutput => Access is { IsSynchronized: true, IsRead: false };
    }
}
