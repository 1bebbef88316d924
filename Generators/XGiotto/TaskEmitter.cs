using System.Globalization;
using Giotto.Compiler.Source;
using Giotto.Compiler.XGiotto.Analysis;
using Giotto.Compiler.XGiotto.Checking;
using Giotto.Generators.Binding;
using Giotto.Generators.Emitting;
using Giotto.XCode;

namespace Giotto.Generators.XGiotto;

/// <summary>Writes a task's body as a method that a test can call, with <c>#line</c> so that a debugger steps through the source.</summary>
internal sealed class TaskEmitter(CodeWriter code, BoundProgram program, StructEmitter structs)
{
    private readonly SourceFile _file = program.Source.Model.File;
    private IndexRanges? _ranges;

    public static string Value(Literal literal) => literal.Type.Kind switch
    {
        XKind.Boolean => Known.Literal(literal.Bits != 0),
        XKind.Integer => Known.Literal(literal.Bits),
        _ => $"{(literal.Bits < 0 ? "-" : "")}{Shortest(Math.Abs(literal.Real))}f",
    };

    public bool NeedsInstance(TaskEntity task) => task.Body.Flatten().SelectMany(Expressions).SelectMany(expression => expression.Parts()).OfType<Call>()
        .Any(call => program.Functions[call.Function.Id]?.StartsWith(FunctionBinder.Instance, StringComparison.Ordinal) == true);

    public void Emit(TaskEntity task, string name)
    {
        var parameters = task.Context.Where(variable => variable.Storage != Storage.Local)
            .Select(variable => $"{Modifier(variable)}{program.TypeName(variable.Type)} {CSharpNames.Escape(variable.Name)}");
        _ranges = new IndexRanges(task);
        code.Summary($"The body of task <c>{task.Name}</c>.");
        Map(task.Span);
        code.Block($"public {(NeedsInstance(task) ? "" : "static ")}void {name}({string.Join(", ", parameters)})", () =>
        {
            code.Directive("#line hidden");
            code.Lines(task.Of(Storage.Local).Select(local => $"{program.TypeName(local.Type)} {CSharpNames.Escape(local.Name)} = default;"));
            code.Block("unchecked", () => Emit(task.Body));
        });
        code.Directive("#line default");
    }

    // "R" gives different digits on .NET Framework and .NET, and both host the compiler.
    private static string Shortest(float value) => Enumerable.Range(6, 4).Select(digits => value.ToString($"G{digits}", CultureInfo.InvariantCulture))
        .First(text => (float)double.Parse(text, CultureInfo.InvariantCulture) == value);

    // An array or a record that the task only reads is not copied again.
    private static string Modifier(Variable variable) =>
        variable.Storage != Storage.Input ? "ref " : variable.Type.Kind >= XKind.Array && !variable.IsWritten ? "in " : "";

    private static IEnumerable<Expression> Expressions(Statement statement) => statement switch
    {
        Assignment assignment => [assignment.Target, assignment.Value],
        Branch branch => [branch.Condition],
        Loop loop => [loop.Condition],
        _ => [((Invoke)statement).Call],
    };

    private void Map(TextSpan span) => code.SourceLine(_file.Locate(span.Start).Line);

    private void Emit(IEnumerable<Statement> statements)
    {
        foreach (var statement in statements)
        {
            Map(statement.Span);
            switch (statement)
            {
                case Assignment assignment:
                    code.Line($"{Write(assignment.Target)} = {Write(assignment.Value)};");
                    break;
                case Branch branch:
                    Nest($"if ({Write(branch.Condition)})", branch.Then);
                    if (branch.Else.Count > 0)
                    {
                        Nest("else", branch.Else);
                    }

                    break;
                case Loop loop:
                    Nest($"while ({Write(loop.Condition)})", loop.Body);
                    break;
                default:
                    code.Line(program.Functions[((Invoke)statement).Call.Function.Id] is null ? ";" : $"{Write(((Invoke)statement).Call)};");
                    break;
            }

            code.Directive("#line hidden");
        }
    }

    // The braces are no lines of the source.
    private void Nest(string header, IReadOnlyList<Statement> body)
    {
        code.Line(header);
        code.Directive("#line hidden");
        code.Braces(() => Emit(body));
    }

    private string Write(Expression expression) => expression switch
    {
        Literal literal => Value(literal),
        Read read => CSharpNames.Escape(read.Variable.Name),
        Member member => $"{Write(member.Record)}.{structs.FieldName(member.Record.Type, member.Field)}",
        Element element => $"{Write(element.Array)}[{Index(element)}]",
        ToReal conversion => $"(float){Operand(conversion.Operand)}",
        Negation negation => $"{(negation.Type.Kind == XKind.Boolean ? "!" : "-")}{Operand(negation.Operand)}",
        Binary binary => $"{Operand(binary.Left)} {binary.Operator switch { "&" => "&&", "|" => "||", var other => other }} {Operand(binary.Right)}",
        _ => Write((Call)expression),
    };

    private string Operand(Expression expression) =>
        expression is Binary or Negation or ToReal or Literal { Bits: < 0 } ? $"({Write(expression)})" : Write(expression);

    private string Index(Element element)
    {
        var (line, column) = _file.Locate(element.Span.Start);
        var place = $"{Known.Literal(program.Source.Code.FileName)}, {line}, {column}";
        return element.FixedIndex is not null || (_ranges!.IsSafe(element) && element.Index.Parts().OfType<Read>().Any())
            ? Write(element.Index)
            : $"{Known.Services}.XgDefinition.Index({Write(element.Index)}, {element.Array.Type.Layout.Length}, {place})";
    }

    // A function that did not bind has its error already. One that returns an int where a real is wanted is converted at once.
    private string Write(Call call)
    {
        if (program.Functions[call.Function.Id] is not { } callee)
        {
            return $"default({program.TypeName(call.Type)})";
        }

        var target = callee.StartsWith(FunctionBinder.Instance, StringComparison.Ordinal) ? $"this{callee[FunctionBinder.Instance.Length..]}" : callee;
        var text = $"{target}({string.Join(", ", call.Arguments.Select(Write))})";
        return call.Function.Result?.Kind == XKind.Real ? $"((float){text})" : text;
    }
}
