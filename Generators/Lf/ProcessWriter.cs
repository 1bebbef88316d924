using Giotto.Compiler.Lf.Checking;
using Giotto.Generators.Emitting;
using static Giotto.Generators.Emitting.Known;

namespace Giotto.Generators.Lf;

/// <summary>
/// Writes a process: its frame, and a method that runs one action. An action ends where the process waits or calls, and where a loop
/// has used up its fuel. This part has the plain commands; the others have loops and communication.
/// </summary>
internal sealed partial class ProcessWriter
{
    private const string End = "End";
    private const string Packed =
        "[global::System.Runtime.InteropServices.StructLayout(global::System.Runtime.InteropServices.LayoutKind.Sequential, Pack = 1)]";

    private readonly Process _process;
    private readonly SiteTable _sites;
    private readonly ActionText _text;
    private readonly ExpressionWriter _expressions;
    private readonly Temporaries _temporaries = new();

    public ProcessWriter(Process process, SiteTable sites)
    {
        (_process, _sites, _text, _conditions) = (process, sites, new(process.Module.File), new(process.Module.File));
        _expressions = new ExpressionWriter(process, _text, _temporaries, sites);
        var end = sites.Of(process.End.Span, isIdle: process.End.IsIdle);
        Write(process.Body);
        _text.Source = process.End.Span;
        if (process.Result is not null)
        {
            _text.Add($"throw Fault({end}, {Literal($"of '{process.Name}' is reached without a RETURN")});");
        }

        _text.Label(End);
        _text.Add($"t.Pc = {_text.ResumeAt(End)}; t.End({end});");
    }

    /// <summary>The statement that adds the process to its module's code.</summary>
    public string Registration
    {
        get
        {
            static long Ports(IEnumerable<Variable> variables) => variables.Where(item => item.HoldsPorts).Sum(item => item.Size) / Giotto.Lf.LfFacts.PortSize;
            var accepts = _conditions.Resumptions.Count > 0 ? Member("Accepts") : "null";
            return $"code.Process<{Member("Frame")}>({Literal(_process.Name)}, {Member("Run")}, {accepts}, {Ports(_process.Arguments)}, "
                + $"{_process.Arguments.Sum(item => item.Size)}, {Ports(_process.Stored) + _temporaries.All.Sum(item => item.Ports)});";
        }
    }

    public FrameLayout Frame => new(_process, _temporaries);

    public static void Struct(CodeWriter code, string header, IEnumerable<string> fields)
    {
        code.Gap();
        code.Line(Packed);
        code.Block(header, () => code.Lines(fields));
    }

    public void WriteTo(CodeWriter code)
    {
        if (_process.Depth > 0)
        {
            Struct(code, $"public struct {Member("Arguments")}", _process.Arguments.Select(LfNames.Declaration));
        }

        Struct(code, $"private struct {Member("Frame")}", Frame.Declarations);
        Method(code, $"private static void {Member("Run")}({Services}.LfProcess t)", _text, "t.Pc", Enumerable.Range(1, _text.Resumptions.Count));
        if (_conditions.Resumptions.Count > 0)
        {
            Method(code, $"private static bool {Member("Accepts")}({Services}.LfProcess t, int site)", _conditions, "site", _conditionSites);
        }
    }

    private string Member(string kind) => LfNames.Member(_process, kind);

    // The C# compiler's time and memory grow with the square of a switch's cases, so a long one becomes several. There is always one.
    private static IEnumerable<IEnumerable<string>> InParts(IEnumerable<string> cases) =>
        cases.Select((text, index) => (text, index)).GroupBy(item => item.index / 256, item => item.text).DefaultIfEmpty<IEnumerable<string>>([]);

    // Compiled fully at once: the model checker runs these millions of times in its first second.
    private void Method(CodeWriter code, string header, ActionText text, string selector, IEnumerable<int> cases)
    {
        code.Line("[global::System.Runtime.CompilerServices.MethodImpl(global::System.Runtime.CompilerServices.MethodImplOptions.AggressiveOptimization)]");
        code.Block(header, () => code.Block("unchecked", () =>
        {
            code.SourceLine(0);
            code.Line($"ref var f = ref t.Frame<{Member("Frame")}>();");
            code.Line("var (holds, key, fuel) = (false, 0L, 0);");
            code.Lines(_everCached.Select(variable => $"{LfNames.Of(variable.Type)} {ExpressionWriter.CacheOf(variable)} = default;"));
            foreach (var part in InParts(cases.Zip(text.Resumptions, (value, jump) => $"case {value}: {jump}")))
            {
                code.Block($"switch ({selector})", () => code.Lines(part));
            }

            text.WriteTo(code);
            code.Directive("#line default");
        }));
    }

    private void Write(IEnumerable<Command> commands)
    {
        foreach (var command in commands)
        {
            var mark = _temporaries.Mark;
            _text.Source = command.Span;
            Write(command);
            Release(mark);
        }
    }

    private void Release(int mark)
    {
        if (_temporaries.Release(mark) is { Length: > 0 } statements)
        {
            _text.Hidden(statements);
        }
    }

    private void Write(Command command)
    {
        switch (command)
        {
            case Assignment { Sign: null } assignment:
                _expressions.Store(assignment.Target, assignment.Value, _expressions.Value(assignment.Value));
                break;
            case Assignment change:
                Change(change);
                break;
            case Start start:
                _expressions.Invoke(start.Invocation, start.Creates);
                break;
            case Primitive primitive:
                Write(primitive, primitive.Arguments);
                break;
            case Message message:
                Communicate(message);
                break;
            case Select select:
                Choose(select);
                break;
            case If choice:
                Branch(choice);
                break;
            case Case choice:
                Branch(choice);
                break;
            case Loop loop:
                Repeat(loop);
                break;
            default:
                Leave(((Return)command).Value);
                break;
        }
    }

    // INC and DEC evaluate the indexes of their variable once.
    private void Change(Assignment change)
    {
        var (target, step) = (change.Target, _expressions.Kept(change.Value, _expressions.Value(change.Value), ExpressionWriter.Suspends(change.Target)));
        string Sum(string value) =>
            _expressions.Compute(new(change.Sign!, [target, change.Value], target.Type, change.Span), [value, step]);
        if (target.Root!.Address is null)
        {
            var place = _expressions.Place(target);
            _text.Add($"{place} = {Sum(place)};");
            return;
        }

        var (address, temporary) = (_expressions.Address(target), _temporaries.Take(target.Type));
        _expressions.Pause();
        _text.Add($"t.Read((uint)({address}), Bytes(ref {temporary}), isMemory: true); {temporary} = {Sum(temporary)};");
        _expressions.Pause();
        _text.Add($"t.Write((uint)({address}), Bytes(ref {temporary}), isMemory: true);");
    }

    private void Write(Primitive primitive, IReadOnlyList<Expression> arguments)
    {
        switch (primitive.Name)
        {
            case "NEW":
                var (port, isShared) = (_expressions.Address(arguments[0]), arguments[0].Root!.IsShared);
                if (isShared)
                {
                    _expressions.Pause();
                }

                _text.Add($"t.New({port}, {arguments[0].Type.Symbols.Count}, isShared: {Literal(isShared)});");
                break;
            case "PORTIN":
                var (address, input) = (_expressions.Value(arguments[0]), _temporaries.Take(arguments[1].Type));
                _expressions.Pause();
                _text.Add($"t.Read({address}, Bytes(ref {input}), isMemory: false);");
                _expressions.Store(arguments[1], arguments[1], input);
                break;
            case "PORTOUT":
                var (values, output) = (_expressions.Values(arguments), _temporaries.Take(arguments[1].Type));
                _text.Add($"{output} = {values[1]}; t.Write({values[0]}, Bytes(ref {output}), isMemory: false);");
                break;
            default:
                var value = arguments.Count == 0 ? "" : _expressions.Value(arguments[0]);
                _text.Add(primitive.Name switch
                {
                    "ASSERT" => $"Assert({value}, {_sites.Of(primitive.Span)});",
                    "Int" => $"t.Print({value});",
                    "Char" => $"t.Print([{value}]);",
                    "String" => $"t.Print({ExpressionWriter.Bytes(arguments[0], value)});",
                    _ => "t.Print(\"\\n\"u8);",
                });
                break;
        }
    }

    private void Leave(Expression? value)
    {
        var mark = _temporaries.Mark;
        if (value is not null)
        {
            _expressions.Store(new VariableUse(_process.Result!, value.Span), value, _expressions.Value(value));
        }

        Release(mark);
        _text.Add($"{_leaveLoop}goto {End};");
    }

    /// <summary>Evaluates what a jump depends on. No temporary outlives that, so a value that needs one goes through a C# local.</summary>
    private string Decide(Expression expression, string local)
    {
        var mark = _temporaries.Mark;
        _text.Source = expression.Span;
        var value = _expressions.Value(expression);
        if (_temporaries.Mark == mark)
        {
            return value;
        }

        _text.Add($"{local} = {value};");
        Release(mark);
        return local;
    }

    private void Branch(If choice)
    {
        var end = _text.NewLabel();
        foreach (var (condition, body) in choice.Branches)
        {
            var next = _text.NewLabel();
            _text.Add($"if (!{Decide(condition, "holds")}) goto {next};");
            Write(body);
            _text.Hidden($"goto {end};");
            _text.Label(next);
        }

        Write(choice.Else);
        _text.Label(end);
    }

    private void Branch(Case choice)
    {
        var (labels, end) = (choice.Clauses.Select(_ => _text.NewLabel()).ToList(), _text.NewLabel());
        var cases = choice.Clauses.SelectMany((clause, index) => clause.Labels.Select(range =>
            $"case {(range.First == range.Last ? Literal(range.First) : $">= {Literal(range.First)} and <= {Literal(range.Last)}")}: goto {labels[index]}; "));
        var value = $"key = {Decide(choice.Value, "key")}";
        _text.Add(string.Join(" ", InParts(cases).Select((part, index) => $"switch ({(index == 0 ? value : "key")}) {{ {string.Concat(part)}}}")));
        Write(choice.Else ?? []);
        _text.Add(choice.Else is null ? $"throw Fault({_sites.Of(choice.Span)}, \"has no clause for its value, and no ELSE\");" : $"goto {end};");
        foreach (var (clause, label) in choice.Clauses.Zip(labels, (clause, label) => (clause, label)))
        {
            _text.Label(label);
            Write(clause.Body);
            _text.Hidden($"goto {end};");
        }

        _text.Label(end);
    }
}
