using Giotto.Compiler.Lf.Syntax;
using Giotto.Compiler.Source;
using Giotto.Diagnostics;
using Giotto.Lf;

namespace Giotto.Compiler.Lf.Checking;

internal sealed class CommandChecker(Scope scope)
{
    private readonly ExpressionChecker _expressions = new(scope);

    /// <summary>Leaves out a command that has an error.</summary>
    public List<Command> Check(IReadOnlyList<CommandSyntax>? commands) => [.. (commands ?? []).Select(Check).OfType<Command>()];

    // What is only this process's own cannot have a second name.
    private bool MayAlias(Variable variable) => variable.IsReference || variable.Owner != scope.Process;

    private Command? Fail(TextSpan span, Problem? problem)
    {
        scope.Diagnostics.Report(span, problem);
        return null;
    }

    private Command? Check(CommandSyntax syntax) => syntax switch
    {
        AssignSyntax assign when Target(assign.Target, "assigned") is var target =>
            new Assignment(target, _expressions.Check(assign.Value, target.Type), syntax.Span),
        MessageSyntax message => Message(message),
        InvokeSyntax invoke => Invoke(invoke),
        IfSyntax choice => new If(
            [.. choice.Branches.Select(branch => (Condition(branch.Condition), (IReadOnlyList<Command>)Check(branch.Body)))], Check(choice.Else), syntax.Span),
        LoopSyntax loop => new Loop(Condition(loop.Branch.Condition), Check(loop.Branch.Body), loop.TestsFirst, syntax.Span),
        CaseSyntax choice => Case(choice),
        SelectSyntax select => new Select([.. select.Guards.Select(Guard).OfType<Guard>()], new Site(syntax.Span)),
        _ => Return(((ReturnSyntax)syntax).Value, syntax.Span),
    };

    private Expression Condition(ExpressionSyntax syntax) => _expressions.Check(syntax, LfType.Boolean);

    private Expression Target(ExpressionSyntax syntax, string role) =>
        _expressions.Variable(syntax, role) is var target && target.Type.IsPort ? scope.Fail(syntax.Span, LfErrors.PortsAreNoData(role)) : target;

    private Command? Return(ExpressionSyntax? value, TextSpan span) => (scope.Process.Result, value) switch
    {
        (null, null) => new Return(null, span),
        ({ } result, { }) => new Return(_expressions.Check(value, result.Type), span),
        _ => Fail(span, LfErrors.WrongResult(scope.Process.Name, value is null ? "has a result. Give RETURN a value" : "has no result. Declare its type")),
    };

    private Message? Message(MessageSyntax syntax)
    {
        var port = _expressions.Check(syntax.Port);
        var symbol = port.Type.Symbols.Find(symbol => symbol.Name == syntax.Symbol.Text);
        var (span, problem) = symbol switch
        {
            null when port.Type == LfType.Invalid => default,
            null when port.Type.Kind != TypeKind.Alphabet => (port.Span, LfErrors.WrongType(port.Type.ToString(), "a port", "")),
            null => (syntax.Symbol.Span, LfErrors.NoSuchPart(port.Type.Name, "symbol", syntax.Symbol.Text, scope.Diagnostics.Suggest(
                syntax.Symbol.Text, port.Type.Symbols.Select(item => item.Name),
                    $"It has {Text.Wording.Quoted(port.Type.Symbols.Take(8).Select(item => item.Name), "and")}."))),
            _ when symbol.Values.Count != syntax.Values.Count =>
                (syntax.Span, LfErrors.WrongCount(symbol.Name, symbol.Values.Count, syntax.Values.Count, "value")),
            _ when port.Type == LfType.Time && syntax.Sends != (symbol.Id == LfFacts.Timeout) =>
                (syntax.Span, LfErrors.BadTimeUse("TIME sends NOW and receives TIMEOUT. Write 'TIME ? NOW(t)' or 'TIME ! TIMEOUT(n)'")),
            _ => (syntax.Span, (Problem?)null),
        };
        if (symbol is null || problem is not null)
        {
            return (Message?)Fail(span, problem);
        }

        scope.Process.Module.BuiltinChannels |= port.Type == LfType.Time && !syntax.Sends ? LfFacts.ReadsTime : 0;
        var values = syntax.Values.Zip(symbol.Values, (value, type) => syntax.Sends ? Sent(value, type, port.Type == LfType.Time) : Received(value, type));
        return new Message(port, symbol, syntax.Sends, [.. values], new Site(syntax.Span));
    }

    // A time-out takes a count of any integer type.
    private Expression Sent(ExpressionSyntax syntax, LfType type, bool isTime) => isTime
        ? _expressions.Operators.Cast(_expressions.Operators.Integer(_expressions.Check(syntax)), type, syntax.Span)
        : _expressions.Check(syntax, type);

    private Expression Received(ExpressionSyntax syntax, LfType type)
    {
        var target = Target(syntax, "received into");
        return target.Type == type || target.Type == LfType.Invalid || type == LfType.Invalid
            || (type.Kind is TypeKind.Signed or TypeKind.Unsigned or TypeKind.Set && target.Type.Kind == type.Kind && target.Type.Size > type.Size)
            ? target
            : scope.Fail(syntax.Span, LfErrors.WrongType(target.Type.ToString(), $"a variable that holds {type.Name}", ""));
    }

    private Guard? Guard(GuardSyntax syntax)
    {
        var (message, condition, body) = (Message(syntax.Message), syntax.Condition is null ? null : Condition(syntax.Condition), Check(syntax.Body));
        if (message is null || (message.Sends && message.Port.Type == LfType.Time))
        {
            Fail(syntax.Message.Span, message is null
                ? null
                : LfErrors.BadTimeUse("TIMEOUT cannot be a guard. Let another process wait, and then send a signal"));
            return null;
        }

        var targets = message.Sends ? [] : message.Values.Select(value => value.Root).OfType<Variable>().ToList();
        var read = condition?.Parts().OfType<VariableUse>().Select(use => use.Variable).ToList() ?? [];
        var calls = condition?.Parts().OfType<Invocation>().Any() == true;
        var examines = read.Intersect(targets).Any() || (targets.Count > 0 && calls) || (targets.Exists(MayAlias) && read.Exists(MayAlias));
        return new Guard(message, condition, examines, body);
    }

    private Case Case(CaseSyntax syntax)
    {
        var value = _expressions.Check(syntax.Value);
        value = value is TextValue || value.Type == LfType.Char ? _expressions.Operators.Coerce(value, LfType.Char) : _expressions.Operators.Integer(value);
        List<(long First, long Last, TextSpan Span)> all = [];
        IEnumerable<(long, long)> Labels(RangeSyntax range)
        {
            if (_expressions.Constant(range.First, value.Type) is { } first
                && (range.Last is null ? first : _expressions.Constant(range.Last, value.Type)) is { } last
                && first <= last)
            {
                all.Add((first, last, range.First.Span));
                yield return (first, last);
            }
        }

        List<Clause> clauses = [.. syntax.Clauses.Select(clause => new Clause([.. clause.Labels.SelectMany(Labels)], Check(clause.Body)))];
        var covered = long.MinValue;
        foreach (var (first, last, span) in all.OrderBy(label => label.First))
        {
            scope.Diagnostics.Report(span, first <= covered ? LfErrors.RepeatedLabel(first) : null);
            covered = Math.Max(covered, last);
        }

        return new Case(value, clauses, syntax.Else is null ? null : Check(syntax.Else), syntax.Span);
    }

    private Command? Invoke(InvokeSyntax syntax) => scope.Resolve(syntax.Call.Callee, "process") switch
    {
        null => null,
        Process { Result: not null } function when !syntax.Creates => Unused(function.Name, syntax.Span),
        Process callee => _expressions.Invoke(callee, syntax.Call) is { } invocation ? new Start(invocation, syntax.Creates, syntax.Span) : null,
        Intrinsic builtin when syntax.Creates => Fail(syntax.Span, LfErrors.CallOnly(builtin.Name, "it is built in")),
        Intrinsic builtin => Builtin(builtin.Name, syntax.Call),
        var other => Fail(syntax.Call.Callee.Span, CommonErrors.WrongKind(other.Name, other.Description, "a process", "")),
    };

    private Command? Unused(string function, TextSpan span) => Fail(span, LfErrors.WrongResult(function, "has a result, which must be used. Assign it"));

    private Command? Builtin(string name, CallSyntax call)
    {
        var (arguments, operators) = (call.Arguments, _expressions.Operators);
        var count = name switch { "Ln" => 0, "PORTIN" or "PORTOUT" => 2, "INC" or "DEC" when arguments.Count == 2 => 2, _ => 1 };
        if (name is "ABS" or "ASH" || !_expressions.HasCount(call, name, count))
        {
            return name is "ABS" or "ASH" ? Unused(name, call.Span) : null;
        }

        Expression Requiring(Expression value, bool holds, string wanted) =>
            holds || value.Type == LfType.Invalid ? value : scope.Fail(value.Span, LfErrors.WrongType(value.Type.ToString(), wanted, ""));
        Expression Word(Expression value) =>
            Requiring(value, value.Type.IsInteger || value.Type.IsSet || value.Type == LfType.Char, "an integer, a set or a CHAR");
        Expression Address() => operators.Cast(operators.Integer(_expressions.Check(arguments[0])), LfType.UInt32, arguments[0].Span);
        if (name is "INC" or "DEC")
        {
            var target = operators.Integer(Target(arguments[0], "changed"));
            var step = count == 2 ? _expressions.Check(arguments[1]) : new Constant(1, LfType.AnyInteger, call.Span);
            return new Assignment(target, operators.Coerce(step, target.Type), call.Span, name == "INC" ? "+" : "-");
        }

        return new Primitive(name, name switch
        {
            "NEW" when _expressions.Variable(arguments[0], "given a channel") is var port => [Requiring(port, port.Type.Kind == TypeKind.Alphabet, "a port")],
            "ASSERT" => [Condition(arguments[0])],
            "PORTIN" => [Address(), Word(Target(arguments[1], "read into"))],
            "PORTOUT" => [Address(), Word(Smallest(_expressions.Check(arguments[1])))],
            "Int" => [operators.Integer(_expressions.Check(arguments[0]))],
            "Char" => [_expressions.Check(arguments[0], LfType.Char)],
            "String" when _expressions.Check(arguments[0]) is var text => [Requiring(text, text.Type.IsText, "a string or an array of CHAR")],
            _ => [],
        }, call.Span);
    }

    // The width of a write is that of its value, which for a literal is the smallest that holds it.
    private Expression Smallest(Expression value) => value is TextValue ? _expressions.Operators.Coerce(value, LfType.Char)
        : value.Type.Kind < TypeKind.AnyInteger ? value
        : _expressions.Operators.Coerce(value, LfType.Sized.Where(type => type.IsSet == value.Type.IsSet).OrderBy(type => type.Size)
            .FirstOrDefault(type => value is Constant constant && type.Holds(constant.Value)) ?? LfType.Sized[^1]);
}
