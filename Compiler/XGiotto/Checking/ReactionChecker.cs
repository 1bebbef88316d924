using System.Globalization;
using Giotto.Compiler.Parsing;
using Giotto.Compiler.XGiotto.Syntax;
using Giotto.XCode;

namespace Giotto.Compiler.XGiotto.Checking;

/// <summary>What the reactions of both dialects have in common: conditions, releases and events in brackets.</summary>
internal abstract class ReactionChecker(XgScope scope, ExpressionChecker expressions)
{
    public List<Release> Releases { get; } = [];

    protected XgScope Scope { get; } = scope;

    protected ExpressionChecker Expressions { get; } = expressions;

    protected List<Statement> Check(IEnumerable<StatementSyntax> statements) => [.. statements.SelectMany(syntax => syntax is IfSyntax test
        ? [new Branch(Expressions.As(test.Condition, Scope.Boolean)!, Check(test.Then), Check(test.Else), test.Condition.Span)]
        : Check(syntax))];

    protected abstract IEnumerable<Statement> Check(StatementSyntax syntax);

    protected void Report(EventSyntax syntax, string reason) => Scope.Diagnostics.Report(syntax.Span, XgErrors.BadEvent(reason));

    /// <summary>The count and the event in brackets, either of which may be absent. False after an error.</summary>
    protected bool TryRead(EventSyntax syntax, int leastCount, out int? count, out Variable? item)
    {
        var words = syntax.Words;
        var hasCount = words.Count == 2 || (words.Count == 1 && (words[0].Kind == TokenKind.Number || Scope.Peek(words[0].Text) is ConstantEntity));
        var hasEvent = words.Count > (hasCount ? 1 : 0);
        count = hasCount ? Count(words[0], leastCount) : null;
        item = hasEvent ? Scope.FindEvent(words[^1]) : null;
        return hasCount == count.HasValue && hasEvent == item is not null;
    }

    protected Release? Check(ReleaseSyntax syntax, XWait termination, Variable? completion = null)
    {
        var task = Scope.Find<TaskEntity>(syntax.Task, "a task");
        var inputs = Match(syntax, task?.Of(Storage.Input), syntax.Inputs, "input", Expressions.As);
        var outputs = Match(syntax, task?.Of(Storage.Output), syntax.Outputs, "output", Output);
        foreach (var again in syntax.Outputs.GroupBy(name => name.Text).SelectMany(group => group.Skip(1)))
        {
            Scope.Diagnostics.Report(again.Span, XgErrors.OutputTwice(again.Text));
        }

        if (task is null || inputs is null || outputs is null)
        {
            return null;
        }

        Releases.Add(new Release(Releases.Count, task, inputs, outputs, termination, syntax.Task.Span) { Completion = completion });
        return Releases[^1];
    }

    private int? Count(Token word, int least)
    {
        var value = word.Kind == TokenKind.Name ? Scope.Find<ConstantEntity>(word, "a constant")?.Value
            : new Literal(int.TryParse(word.Text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? Scope.Integer : Scope.Real, number);
        if (value is not null && (value.Type != Scope.Integer || value.Bits < least))
        {
            Scope.Diagnostics.Report(word.Span, XgErrors.BadCount("This count", " A tick is 1 ms."));
            return null;
        }

        return value?.Bits;
    }

    private Variable? Output(Token name, DataType? type)
    {
        var port = Scope.Find<Variable>(name, "a port", variable => variable.Storage == Storage.Port);
        if (port is not null && type is not null && port.Type != type)
        {
            Scope.Diagnostics.Report(name.Span, XgErrors.TypeMismatch(port.Type.Name, $"'{type.Name}'", " An output and its port have one type."));
        }

        port?.IsWritten = true;
        return port;
    }

    private List<T>? Match<TSyntax,
        T>(ReleaseSyntax release, List<Variable>? formals, IReadOnlyList<TSyntax> given, string kind, Func<TSyntax, DataType?, T?> check)
        where T : class
    {
        if (formals is not null && formals.Count != given.Count)
        {
            Scope.Diagnostics.Report(release.Task.Span, XgErrors.ArgumentCount(release.Task.Text, kind, formals.Count, given.Count));
            formals = null;
        }

        var actuals = given.Select((item, index) => check(item, formals?[index].Type)).OfType<T>().ToList();
        return actuals.Count == formals?.Count ? actuals : null;
    }
}
