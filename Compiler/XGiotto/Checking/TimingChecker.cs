using Giotto.Compiler.XGiotto.Syntax;
using Giotto.XCode;

namespace Giotto.Compiler.XGiotto.Checking;

/// <summary>Checks the timings of the 2003 dialect, and turns <c>WHENEVER</c> and <c>DO</c> into timings that activate themselves.</summary>
internal sealed class TimingChecker(XgScope scope, ExpressionChecker expressions, List<(Variable Variable, XEvent Entry)> events)
    : ReactionChecker(scope, expressions)
{
    private readonly List<Timing> _timings = [];
    private readonly Dictionary<ReactionEntity, Timing> _declared = [];
    private string _current = "main";

    public List<Timing> Check(ProgramSyntax program, IReadOnlyList<ReactionEntity> declared)
    {
        var main = Add(_current);
        declared.ToList().ForEach(entity => _declared.Add(entity, Add(entity.Name)));
        main.Body = Check(program.Main);
        foreach (var entity in declared)
        {
            _current = entity.Name;
            _declared[entity].Body = Check(entity.Syntax.Body);
        }

        ReportZeroTimeCycles();
        return _timings;
    }

    protected override IEnumerable<Statement> Check(StatementSyntax syntax)
    {
        switch (syntax)
        {
            case TimingCallSyntax call:
                var (timing, wait) = (Scope.Find<ReactionEntity>(call.Timing, "a timing"), Wait(call.Event, leastCount: call.Event.Words.Count > 1 ? 1 : 0));
                return timing is null ? [] : [new Activate(_declared[timing], wait, call.Timing.Span)];
            case ReleaseSyntax release:
                return Check(release, Wait(release.Termination!), Completion(release)) is { } found ? [found] : [];
            default:
                return Check((RepeatSyntax)syntax);
        }
    }

    private Timing Add(string name)
    {
        _timings.Add(new Timing(_timings.Count, name));
        return _timings[^1];
    }

    private XWait Wait(EventSyntax syntax, int leastCount = 1) =>
        TryRead(syntax, leastCount, out var count, out var item) ? new XWait(item?.Id ?? XModule.Time, count ?? 1) : new XWait(XModule.Time, 1);

    private List<Statement> Check(RepeatSyntax syntax)
    {
        var body = Add($"{(syntax.RunsAtOnce ? "DO" : "WHENEVER")} in {_current.Split(' ')[^1]}");
        var again = new Activate(body, Wait(syntax.Event), syntax.Event.Span);
        body.Body = [again, .. Check(syntax.Body)];
        List<Statement> start = [syntax.RunsAtOnce ? again with { Wait = new XWait(XModule.Time) } : again];
        return syntax.Until is null ? start : [.. start, new Deactivate(body, Wait(syntax.Until), syntax.Until.Span)];
    }

    private Variable? Completion(ReleaseSyntax release)
    {
        if (release.Completion is not { } syntax || !TryRead(syntax, 1, out var count, out var item))
        {
            return null;
        }

        if (count is not null || item is null || events[item.Id].Entry is not { Form: EventForm.External or EventForm.Completion, Interrupt: "" })
        {
            Report(syntax, "A completion event is named alone, and declared with neither AT nor WHEN.");
            return null;
        }

        if ((Scope.Peek(release.Task.Text) as TaskEntity)?.Of(Storage.Completion) is [var formal] && formal.Type != item.Type)
        {
            Scope.Diagnostics.Report(syntax.Span, XgErrors.TypeMismatch(item.Type.Name, $"'{formal.Type.Name}'", " That is the type after COMPLETION."));
        }

        events[item.Id] = (item, events[item.Id].Entry with { Form = EventForm.Completion });
        return item;
    }

    // Depth first with a stack of our own, since a chain of timings can be as long as the file.
    private void ReportZeroTimeCycles()
    {
        var (visited, onPath) = (new HashSet<Timing>(), new HashSet<Timing>());
        var path = new List<(Timing Timing, Queue<Activate> Calls)>();
        void Visit(Timing timing)
        {
            if (visited.Add(timing) && onPath.Add(timing))
            {
                path.Add((timing, new Queue<Activate>(timing.Body.Flatten().OfType<Activate>().Where(call => call.Wait.Count == 0))));
            }
        }

        foreach (var root in _timings)
        {
            for (Visit(root); path.Count > 0 && !Scope.Diagnostics.IsFull;)
            {
                if (path[^1].Calls.Count == 0)
                {
                    onPath.Remove(path[^1].Timing);
                    path.RemoveAt(path.Count - 1);
                }
                else if (path[^1].Calls.Dequeue() is var call && onPath.Contains(call.Target))
                {
                    var cycle = path.Select(step => step.Timing).SkipWhile(timing => timing != call.Target).Append(call.Target);
                    Scope.Diagnostics.Report(call.Span, XgErrors.ZeroTimeCycle(cycle.Select(timing => timing.Name)));
                }
                else
                {
                    Visit(call.Target);
                }
            }
        }
    }
}
