using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.Diagnostics;
using Giotto.ECode;
using Giotto.Text;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>
/// Checks guards. A call is built in only if it is given a task, which no guard function can take,
/// so a program's own function may have the name of a built-in one.
/// </summary>
internal sealed class GuardChecker(NameResolver names, SourceChecker sources, DiagnosticBag diagnostics)
{
    private static readonly Dictionary<string, WatchKind> BuiltIn =
        new[] { WatchKind.Overrun, WatchKind.Exception }.ToDictionary(TaskWatch.FunctionOf);

    private static readonly Dictionary<string, GuardOperator> Operators = Enum.GetValues(typeof(GuardOperator))
        .Cast<GuardOperator>()
        .Where(item => item >= GuardOperator.Equal)
        .ToDictionary(GuardText.Sign);

    /// <summary>The tasks whose overruns are watched, each with its place in the guard.</summary>
    public List<(TaskSymbol Task, TextSpan Span)> OverrunWatches { get; } = [];

    public CheckedGuard Check(GuardSyntax syntax) => syntax switch
    {
        CallGuardSyntax call => Check(call),
        ValueGuardSyntax value => Check(value),
        NotGuardSyntax not => Combine(GuardOperator.Not, not.Span, not.Operand),
        _ => Check((BinaryGuardSyntax)syntax),
    };

    private static bool IsNumber(PortType type) => type.Kind is >= ValueKind.Byte and <= ValueKind.Double;

    private static CheckedGuard Test(GuardOperator sign, TextSpan span, params SourcePort?[] arguments) =>
        new(new FunctionUse("", span), [.. arguments.OfType<SourcePort>()]) { Operator = sign };

    private CheckedGuard Combine(GuardOperator sign, TextSpan span, params GuardSyntax[] operands) =>
        Test(sign, span) with { Operands = [.. operands.Select(Check)] };

    private CheckedGuard Check(ValueGuardSyntax syntax)
    {
        var operand = sources.Read(syntax.Value);
        if (operand.Type is { Kind: not ValueKind.Boolean } type)
        {
            diagnostics.Report(syntax.Span, GuardErrors.NotBoolean(sources.TextOf(syntax.Value), type));
        }

        return Test(GuardOperator.Port, syntax.Span, sources.PortOf(operand));
    }

    private CheckedGuard Check(BinaryGuardSyntax syntax)
    {
        var sign = Operators[syntax.Sign.Text];
        var isOrder = sign is >= GuardOperator.Less and <= GuardOperator.GreaterOrEqual;
        if (sign < GuardOperator.Not && syntax is { Left: ValueGuardSyntax left, Right: ValueGuardSyntax right })
        {
            return Compare(syntax, sources.Read(left.Value), sources.Read(right.Value), isOrder);
        }

        if (isOrder)
        {
            diagnostics.Report(syntax.Sign.Span, GuardErrors.OrderOfConditions(syntax.Sign.Text));
            return Test(sign, syntax.Sign.Span);
        }

        return Combine(sign, syntax.Sign.Span, syntax.Left, syntax.Right);
    }

    private CheckedGuard Compare(BinaryGuardSyntax syntax, Operand left, Operand right, bool isOrder)
    {
        var first = sources.PortOf(left, right.Port?.Symbol.Type);
        var second = sources.PortOf(right, left.Port?.Symbol.Type);
        if (first?.Symbol.Type is { } type && second?.Symbol.Type is { } other && !(IsNumber(type) && IsNumber(other)))
        {
            var problem = type != other
                ? GuardErrors.NotComparable(sources.TextOf(left.Syntax), type, sources.TextOf(right.Syntax), other)
                : isOrder && type.Kind is ValueKind.Boolean or ValueKind.String
                    ? GuardErrors.NoOrder(type, syntax.Sign.Text)
                    : null;
            diagnostics.Report(syntax.Sign.Span, problem);
        }

        return Test(Operators[syntax.Sign.Text], syntax.Sign.Span, first, second);
    }

    private CheckedGuard Check(CallGuardSyntax call)
    {
        var function = new FunctionUse(call.Function.Text, call.Function.Span);
        var guard = new CheckedGuard(function, []);
        var named = call.Arguments.OfType<NamedConstSyntax>().Select(argument => argument.Name).ToList();
        var task = named.Find(argument => names.Peek(argument) is TaskSymbol);
        var isBuiltIn = BuiltIn.TryGetValue(function.Name, out var kind);
        if (isBuiltIn && task is not null)
        {
            return guard with { Watch = Watch(call, task, kind) };
        }

        if (task is not null && Spelling.Nearest(function.Name, BuiltIn.Keys) is { } meant)
        {
            var problem = CommonErrors.UnknownName("built-in guard", function.Name, "", $" Did you mean '{meant}'?");
            diagnostics.Report(function.Span, problem);
            return guard;
        }

        if (isBuiltIn && call.Arguments.Count == 1 && named is [{ Parts.Count: 1 } only] && names.Peek(only) is null)
        {
            // An unknown name may be a slip for either reading. This reports it with the nearest of both.
            names.Resolve(only, Wanted.TaskOrSource);
            return guard;
        }

        var arguments = call.Arguments.Select(argument => sources.PortOf(sources.Read(argument)));
        return guard with { Arguments = [.. arguments.OfType<SourcePort>()] };
    }

    private TaskWatch? Watch(CallGuardSyntax call, Designator name, WatchKind kind)
    {
        var function = call.Function.Text;
        if (call.Arguments.Count != 1)
        {
            var problem = GuardErrors.WatchArgumentCount(function, name.Text, call.Arguments.Count);
            diagnostics.Report(call.Function.Span, problem);
            return null;
        }

        if (names.ResolveOwn<TaskSymbol>(name, Wanted.Task, $"test it with '{function}'") is not { } task)
        {
            return null;
        }

        var endsRun = kind == WatchKind.Overrun ? task.Overrun == TaskOverrun.Stop : task.SkipsExceptions == false;
        if (endsRun)
        {
            diagnostics.Report(name.Span, GuardErrors.WatchNeverHolds(kind, task.Name));
        }

        OverrunWatches.AddRange(kind == WatchKind.Overrun ? [(task, name.Span)] : []);
        return new TaskWatch(kind, task.Id, Slot: 0);
    }
}
