using Giotto.Compiler.XGiotto.Syntax;
using Giotto.Diagnostics;
using Giotto.XCode;

namespace Giotto.Compiler.XGiotto.Checking;

/// <summary>Checks the reaction blocks of the 2004 dialect, and reduces them to its core: no named blocks and no sequences.</summary>
internal sealed class BlockChecker(XgScope scope, ExpressionChecker expressions) : ReactionChecker(scope, expressions)
{
    private readonly List<Block> _blocks = [];
    private readonly List<ReactionEntity> _invoking = [];
    private readonly HashSet<ReactionEntity> _used = [];
    private Block _current = new(null, new XWait(XModule.None), false);
    private int _triggers;
    private int _size;
    private int _depth;

    /// <summary>Returns the blocks, with the main one last.</summary>
    public List<Block> Check(ProgramSyntax program)
    {
        Fill(_current, program.Main);
        return [.. _blocks];
    }

    /// <summary>Finds the errors of named blocks that nothing invokes. What this builds is not part of the program.</summary>
    public void CheckUnused(IEnumerable<ReactionEntity> declared)
    {
        foreach (var entity in declared.Where(entity => !_used.Contains(entity)))
        {
            var type = entity.Syntax.Until is { } formal ? Scope.FindType(formal.Type) : null;
            var until = type is null ? null : new Variable(entity.Name, type, Storage.Event, 0, XModule.Time);
            Expand(entity, new Block(_current, default, false), until, new XWait(XModule.Time));
        }
    }

    protected override IEnumerable<Statement> Check(StatementSyntax syntax)
    {
        if (syntax is ReleaseSyntax release)
        {
            Grow(release.Task.Span);
            if (_current.Parent is null && release.Outputs.Count > 0)
            {
                Scope.Diagnostics.Report(release.Task.Span, XgErrors.NeverTerminates(release.Task.Text));
            }

            return Check(release, _current.Until) is { } found ? [found] : [];
        }

        return syntax is SequenceSyntax sequence ? [.. sequence.Steps.Select(Check)] : [Check((TriggerSyntax)syntax)];
    }

    private void Grow(Source.TextSpan span) => _size = _size < Limits.ExpandedSize ? _size + 1 : throw new LimitException(span, XgErrors.TooManyBlocks());

    private void Fill(Block block, IReadOnlyList<StatementSyntax> body)
    {
        (var outer, _current) = (_current, block);
        block.Body = Check(body.OrderBy(statement => statement is SequenceSyntax));
        (_current, block.Id) = (outer, _blocks.Count);
        _blocks.Add(block);
    }

    private Trigger Check(TriggerSyntax syntax)
    {
        var wait = syntax.Event is null ? new XWait(XModule.None) : Wait(syntax.Event, allowsNow: !syntax.Repeats).Wait;
        return new Trigger(_triggers++, wait, syntax.Repeats, [.. syntax.Blocks.Select(Check)], syntax.Blocks[0].Keyword.Span);
    }

    private Block Check(BlockSyntax syntax)
    {
        Grow(syntax.Keyword.Span);
        _depth = _depth < Limits.Nesting ? _depth + 1 : throw new LimitException(syntax.Keyword.Span, SyntaxErrors.NestedTooDeeply());
        var (until, item) = Wait(syntax.Until, allowsNow: false);
        var block = new Block(_current, until, syntax.IsAsapParallel);
        if (syntax.Name is null)
        {
            Fill(block, syntax.Body);
        }
        else if (Scope.Find<ReactionEntity>(syntax.Name, "a reaction block") is { } entity)
        {
            if (entity.Syntax.Until is { } formal && Scope.FindType(formal.Type) is { } type && item is not null && item.Type != type)
            {
                var remedy = $" That is the type of the until event of '{entity.Name}'.";
                Scope.Diagnostics.Report(syntax.Until.Span, XgErrors.TypeMismatch(item.Type.Name, $"'{type.Name}'", remedy));
                item = null;
            }

            if (_invoking.Contains(entity))
            {
                var cycle = _invoking.SkipWhile(other => other != entity).Append(entity);
                Scope.Diagnostics.Report(syntax.Name.Span, XgErrors.Recursion(cycle.Select(other => other.Name)));
            }
            else
            {
                Expand(entity, block, item, until);
            }
        }

        _depth--;
        return block;
    }

    // Within a named block, its formal event stands for the until event of this use.
    private void Expand(ReactionEntity entity, Block block, Variable? item, XWait until)
    {
        var (outer, names) = (Scope.Inner, new Dictionary<string, Entity?>());
        if (entity.Syntax.Until is { } formal)
        {
            names[formal.Name.Text] = item is null ? null : new Variable(item.Name, item.Type, Storage.Event, item.Address, item.Id) { Period = until.Period };
        }

        _used.Add(entity);
        _invoking.Add(entity);
        Scope.Inner = names;
        Fill(block, entity.Syntax.Body);
        Scope.Inner = outer;
        _invoking.RemoveAt(_invoking.Count - 1);
    }

    private (XWait Wait, Variable? Event) Wait(EventSyntax syntax, bool allowsNow)
    {
        if (syntax.Words is [.., { Text: "now" }] && !Scope.IsKnown("now"))
        {
            if (!allowsNow || syntax.Words.Count > 1)
            {
                Report(syntax, "'now' stands alone, and only after 'when'. To repeat at once, use 'loop'.");
            }

            return (new XWait(XModule.None), null);
        }

        if (syntax.Words.Count == 0)
        {
            Report(syntax, "An event is missing. Write one, as in [door], [3 time] or [20].");
        }

        if (!TryRead(syntax, 1, out var count, out var item))
        {
            return (new XWait(XModule.Time), null);
        }

        if (item is { Period: > 0 } && count is not null)
        {
            Report(syntax, $"'{syntax.Words[^1].Text}' stands for the periodic event [{item.Period}] here, which cannot be counted. Count 'time' instead.");
        }

        return item is null
            ? (new XWait(XModule.Time, 0, count ?? 1, syntax.Handling), Scope.Time)
            : (new XWait(item.Id, count ?? 0, item.Period, syntax.Handling), item);
    }
}
