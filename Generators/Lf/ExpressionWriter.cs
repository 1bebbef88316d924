using Giotto.Compiler.Lf.Checking;
using static Giotto.Generators.Emitting.Known;

namespace Giotto.Generators.Lf;

/// <summary>
/// Turns LF expressions into C#, in which <c>t</c> is the process and <c>f</c> its frame. A part that can end the action, such as a call,
/// becomes statements before the expression, and what was computed until then is kept in the frame.
/// </summary>
/// <param name="process">Whose code it is.</param>
/// <param name="text">Takes those statements.</param>
/// <param name="temporaries">Those of the frame.</param>
/// <param name="sites">Those of the module.</param>
/// <param name="isCondition">Whether this is a guard's condition, which runs to its end at once.</param>
internal sealed class ExpressionWriter(Process process, ActionText text, Temporaries temporaries, SiteTable sites, bool isCondition = false)
{
    /// <summary>The variables that a loop holds in C# locals.</summary>
    public HashSet<Variable> Cached { get; } = [];

    /// <summary>What must follow a call's new frame, for which the stack may have moved.</summary>
    public string Reload => $"f = ref t.Frame<{LfNames.Member(process, "Frame")}>();";

    public static string CacheOf(Variable variable) => $"v_{variable.Name}";

    public static bool Suspends(Expression expression) => expression.Parts().Any(part =>
        part is Invocation or VariableUse { Variable.Address: not null } or VariableUse { Type.IsPort: true, Variable.IsShared: true });

    public static string Bytes(Expression expression, string value) => expression is TextValue ? value : $"Bytes(ref {value})";

    public static string Assignment(string target, Expression source, string value) =>
        source is TextValue ? $"Fill(ref {target}, {value});" : source.Type.IsStructured ? $"Copy(ref {target}, ref {value});" : $"{target} = {value};";

    public string Value(Expression expression) => expression switch
    {
        Constant constant => OperatorText.Of(constant),
        TextValue { Value: var value } => value.All(character => character is >= ' ' and <= '~')
            ? $"{Literal(value)}u8"
            : $"[{string.Join(", ", value.Select(character => Literal((long)character)))}]",
        Invocation call => Invoke(call, creates: false),
        Operation { Sign: "&" or "OR" } operation when Suspends(operation.Inputs[1]) => ShortCircuit(operation),
        Operation operation => Compute(operation, Values(operation.Inputs)),
        { Root.Address: not null } => FromDevice(expression),
        { Type.IsPort: true, Root.IsShared: true } => SharedPort(expression),
        _ => Place(expression),
    };

    /// <summary>An operation on operands that have been evaluated.</summary>
    public string Compute(Operation operation, IReadOnlyList<string> inputs) =>
        OperatorText.Of(operation, inputs, process.Module.Clock, () => sites.Of(operation.Span));

    /// <summary>Evaluates from left to right.</summary>
    public List<string> Values(IReadOnlyList<Expression> expressions) =>
        [.. expressions.Select((expression, index) => Kept(expression, Value(expression), expressions.Skip(index + 1).Any(Suspends)))];

    /// <summary>A value that stays as it is now, if <paramref name="keeps"/> is set.</summary>
    public string Kept(Expression expression, string value, bool keeps = true)
    {
        if (!keeps || expression is Constant or TextValue or Invocation)
        {
            return value;
        }

        var temporary = temporaries.Take(expression.Type, process.Module.Clock.TimesIn(expression));
        text.Add(Assignment(temporary, expression, value));
        return temporary;
    }

    /// <summary>A variable or a part of one. With <paramref name="pins"/> it stays the same one whatever changes its indexes.</summary>
    public string Place(Expression expression, bool pins = false) => expression switch
    {
        Element element => $"{Place(element.Array, pins || Suspends(element.Index))}[{Index(element, pins)}]",
        Member member => $"{Place(member.Record, pins)}.{LfNames.Fields(member.Record.Type)[member.Record.Type.Fields.ToList().IndexOf(member.Field)]}",
        _ when expression.Root is var variable && Cached.Contains(variable!) => CacheOf(variable!),
        _ when expression.Root!.IsReference => $"t.At<{LfNames.Of(expression.Type)}>({Slot(expression.Root)})",
        _ => Slot(expression.Root),
    };

    /// <summary>The address of a port, or of a variable in the device.</summary>
    public string Address(Expression expression, bool pins = false) => expression switch
    {
        Element element => $"{Address(element.Array, pins || Suspends(element.Index))} + (long){Index(element, pins)} * {element.Type.Size}",
        Member member => $"{Address(member.Record, pins)} + {member.Field.Offset}",
        _ when expression.Root!.Address is { } address => $"{address}L",
        _ when expression.Root.IsReference => $"t.Reference({FrameAddress(expression.Root.Owner)} + {expression.Root.Offset})",
        _ => $"{FrameAddress(expression.Root.Owner)} + {expression.Root.Offset}",
    };

    /// <summary>Gives a variable a value that has been evaluated.</summary>
    public void Store(Expression target, Expression source, string value)
    {
        if (target.Root!.Address is null)
        {
            value = Kept(source, value, Suspends(target));
            text.Add(Assignment(Place(target), source, value));
            return;
        }

        var temporary = temporaries.Take(target.Type);
        text.Add(Assignment(temporary, source, value));
        var address = Address(target);
        Pause();
        text.Add($"t.Write((uint)({address}), Bytes(ref {temporary}), isMemory: true);");
    }

    /// <summary>Lets the model checker end the action before a step that others could observe.</summary>
    public void Pause(string method = "Pauses") => text.Suspend(resume => $"if (t.{method}({sites.Of(text.Source)})) {{ {resume} return; }}");

    /// <returns>Where the result is, if there is one.</returns>
    public string Invoke(Invocation call, bool creates)
    {
        var callee = call.Callee;
        List<string> assignments =
            [.. callee.Parameters.Select((parameter, index) => Argument(parameter, call.Arguments[index], call.Arguments.Skip(index + 1).Any(Suspends)))];
        var result = callee.Result is null ? "" : temporaries.Take(call.Type, process.Module.Clock.TimesIn(call));
        assignments.AddRange(callee.Result is null ? [] : [$"a._result = t.OffsetOf(ref {result});"]);
        var link = callee.Depth > 1 ? FrameAddress(callee.Parent!) : "0";
        var frame = $"t.{(creates ? "Create" : "Prepare")}<{LfNames.Arguments(callee)}>({ImportOf(callee.Module)}, {callee.Id}, {link}, {sites.Of(call.Span)})";
        text.Add($"{{ ref var a = ref {frame}; {string.Join(" ", assignments.Prepend(creates ? "" : Reload)).Trim()} }}");
        if (isCondition)
        {
            text.Add($"t.CallAtOnce({sites.Of(call.Span)}); {Reload}");
        }
        else if (!creates)
        {
            text.Suspend(resume => $"{resume} t.Call(); return;");
        }

        return result;
    }

    private string Argument(Variable parameter, Expression argument, bool keeps) =>
        !parameter.IsReference ? Assignment($"a.{LfNames.Of(parameter)}", argument, Kept(argument, Value(argument), keeps))
        : $"a.{LfNames.Of(parameter)} = {(parameter.Type.IsPort ? Address(argument, keeps) : $"t.OffsetOf(ref {Place(argument, keeps)})")};";

    private string ImportOf(LfModule module) => Literal(process.Module.Imports.IndexOf(module));

    private string FrameAddress(Process owner) => owner.Depth == 0 ? $"t.Globals({ImportOf(owner.Module)})" : $"t.Outer({process.Depth - owner.Depth})";

    // The sharing rules put every frame whose variables a process uses on its own stack.
    private string Slot(Variable variable) => (variable.Owner == process ? "f"
        : variable.Owner.Depth == 0 ? $"t.Module<{LfNames.Member(variable.Owner, "Frame")}>()"
        : $"t.At<{LfNames.Member(variable.Owner, "Frame")}>((int){FrameAddress(variable.Owner)})") + $".{LfNames.Of(variable)}";

    private string Index(Element element, bool pins) => element.Index is Constant constant
        ? Literal(constant.Value)
        : $"Index({Kept(element.Index, Value(element.Index), pins)}, {element.Array.Type.Length}, {sites.Of(element.Span)})";

    private string ShortCircuit(Operation operation)
    {
        var (left, end) = (Value(operation.Inputs[0]), text.NewLabel());
        var result = temporaries.Take(LfType.Boolean);
        text.Add($"if ({(operation.Sign == "&" ? "!" : "")}({result} = {left})) goto {end};");
        text.Add($"{result} = {Value(operation.Inputs[1])};");
        text.Label(end);
        return result;
    }

    private string FromDevice(Expression place)
    {
        var (address, temporary) = (Address(place), temporaries.Take(place.Type));
        Pause();
        var how = place.Type.IsStructured ? $"layout: {sites.LayoutOf(place.Type)}" : "isMemory: true";
        text.Add($"t.Read((uint)({address}), Bytes(ref {temporary}), {how});");
        return temporary;
    }

    private string SharedPort(Expression port)
    {
        var address = Address(port);
        Pause("PausesAtPort");
        if (!port.Type.IsStructured)
        {
            return $"t.Port({address})";
        }

        var temporary = temporaries.Take(port.Type);
        text.Add($"t.Ports({address}, ref {temporary});");
        return temporary;
    }
}
