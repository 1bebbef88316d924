using Giotto.Compiler.Parsing;
using Giotto.Compiler.XGiotto.Syntax;
using Giotto.XCode;

namespace Giotto.Compiler.XGiotto.Checking;

/// <summary>Checks the headers and the bodies of tasks.</summary>
internal sealed class TaskChecker(XgScope scope, ExpressionChecker expressions)
{
    private readonly List<(TaskDeclaration Syntax, TaskEntity Task, Dictionary<string, Entity?> Names)> _tasks = [];

    public IReadOnlyList<TaskEntity> Tasks => [.. _tasks.Select(entry => entry.Task)];

    public void Declare(TaskDeclaration syntax)
    {
        List<(VariableSyntax Syntax, Storage Storage)> formals =
        [
            .. syntax.Inputs.Select(item => (item, Storage.Input)),
            .. syntax.Outputs.Select(item => (item, Storage.Output)),
            .. syntax.Completion is { } raised ? new[] { (raised, Storage.Completion) } : [],
            .. syntax.Variables.Select(item => (item, Storage.Local)),
        ];
        scope.ReportDuplicates(formals.Select(formal => formal.Syntax.Name));
        var (names, context, size) = (new Dictionary<string, Entity?>(), new List<Variable>(), 0L);
        foreach (var (formal, storage) in formals)
        {
            var variable = scope.FindType(formal.Type) is { } type ? new Variable(formal.Name.Text, type, storage, (int)size) : null;
            names[formal.Name.Text] = variable;
            context.AddRange(variable is null ? [] : [variable]);
            size += XModule.Padded(variable?.Type.Size ?? 0);
        }

        if (size > Limits.ValueSize)
        {
            scope.Diagnostics.Report(syntax.Name.Span, XgErrors.TooLarge($"The context of '{syntax.Name.Text}'", size, Limits.ValueSize));
        }

        var wcet = syntax.Wcet is var (number, unit) ? TimeLiteral.Evaluate(number.Text, unit, number.Span.To(unit.Span), scope.Diagnostics) : null;
        var task = new TaskEntity(syntax.Name.Text, _tasks.Count, wcet ?? XModule.None, context, syntax.Name.Span);
        _tasks.Add((syntax, task, names));
        scope.Declare(syntax.Name, context.Count == formals.Count ? task : null);
    }

    public void CheckBodies()
    {
        var outer = scope.Inner;
        expressions.InTask = true;
        foreach (var (syntax, task, names) in _tasks)
        {
            scope.Inner = names;
            task.Body = Check(syntax.Body);
        }

        (scope.Inner, expressions.InTask) = (outer, false);
    }

    private List<Statement> Check(IReadOnlyList<StatementSyntax> statements) => [.. statements.Select(Check).OfType<Statement>()];

    private Statement? Check(StatementSyntax syntax) => syntax switch
    {
        AssignSyntax assign => Check(assign),
        CallStatementSyntax { Call: var call } => expressions.Call(call, null) is { } found ? new Invoke(found, call.Span) : null,
        IfSyntax test => new Branch(expressions.As(test.Condition, scope.Boolean)!, Check(test.Then), Check(test.Else), test.Condition.Span),
        WhileSyntax loop => new Loop(expressions.As(loop.Condition, scope.Boolean)!, Check(loop.Body), loop.Condition.Span),
        _ => null,
    };

    private Assignment? Check(AssignSyntax syntax)
    {
        var target = expressions.Check(syntax.Target, null);
        if (target is not null && target.Root() is null)
        {
            scope.Diagnostics.Report(syntax.Target.Span, XgErrors.NotAssignable("A constant"));
            return null;
        }

        target?.Root()!.IsWritten = true;

        // In 'i++' the target is part of the value, and its errors are reported already.
        var isRepeat = target is null && syntax.Value is BinarySyntax sum && sum.Left == syntax.Target;
        return !isRepeat && expressions.As(syntax.Value, target?.Type) is { } value
            ? new Assignment(target!, value, syntax.Target.Span.To(syntax.Value.Span))
            : null;
    }
}
