using Giotto.Compiler.Source;
using Giotto.Compiler.XGiotto;
using Giotto.Compiler.XGiotto.Checking;
using Giotto.Diagnostics;
using Giotto.Generators.Binding;
using Giotto.Generators.Handover;
using Giotto.XCode;
using Microsoft.CodeAnalysis;
using Diagnostic = Giotto.Diagnostics.Diagnostic;

namespace Giotto.Generators.XGiotto;

/// <summary>A program with all that its generated code needs from the C# compilation.</summary>
/// <param name="Source">The compiled program.</param>
/// <param name="Class">Null if the class is unusable.</param>
/// <param name="TypeNames">For each type, its keyword or the name of its nested struct.</param>
/// <param name="Functions">For each undeclared function, the method that it calls, or null.</param>
/// <param name="PortFunctions">For each port, its getter or setter, or null.</param>
/// <param name="Diagnostics">What did not bind.</param>
internal sealed record BoundProgram(
    CompiledProgram Source,
    ClassShape? Class,
    EquatableArray<string> TypeNames,
    EquatableArray<string?> Functions,
    EquatableArray<string?> PortFunctions,
    EquatableArray<Diagnostic> Diagnostics) : IBound
{
    public Notes Notes { get; init; } = Notes.None;

    /// <summary>How the generated code names the source.</summary>
    public string LinePath { get; init; } = "";

    public string FileName => $"{Source.Code.Name}.xg";

    public string Emit() => XgEmitter.Emit(this);

    public string TypeName(int id) => id <= (int)XKind.Boolean ? TypeNames[id] : $"{Class!.FullName}.{TypeNames[id]}";

    public string TypeName(DataType type) => TypeName(type.Id);
}

/// <summary>Binds a program's class, its undeclared functions, and the getters and setters that the class chooses to have.</summary>
internal static class XgBinder
{
    private static readonly (string Keyword, SpecialType Type)[] BasicTypes =
        [("int", SpecialType.System_Int32), ("float", SpecialType.System_Single), ("bool", SpecialType.System_Boolean)];

    public static BoundProgram Bind(CompiledProgram program, Project project)
    {
        var (model, diagnostics) = (program.Model, new DiagnosticBag(program.Model.File));
        var home = project[model.Name];
        if (project.CheckClass(model.Name) is { IsError: true } problem)
        {
            diagnostics.Report(model.Syntax.Name.Span, problem);
            return new BoundProgram(program, null, new([]), new([]), new([]), diagnostics.Items.ToEquatable());
        }

        var (shape, binder) = (home.Describe([]), new FunctionBinder(project.Compilation, home));
        var names = new NameTable([shape.Name, .. shape.Members]);
        var types = model.Types.Select(type =>
            type.Id < BasicTypes.Length ? BasicTypes[type.Id].Keyword : names.Claim(CSharpNames.Member(type.Name), type.Name)).ToList();

        // The structs are yet to be generated, so they are known by name alone.
        TypeNeed Need(DataType? type, XKind? widensFrom = null, SpecialType also = SpecialType.None) => type is null ? TypeNeed.Void : new(
            types[type.Id],
            found => type.Id >= BasicTypes.Length
                ? found.Name == types[type.Id].TrimStart('@')
                : found.SpecialType == BasicTypes[type.Id].Type || (type.Kind == widensFrom && found.SpecialType == also));

        string? Callee(Signature signature, TextSpan span) => binder.Bind(signature, span, diagnostics);

        var tasksByFunction = TasksByFunction(model);
        var functions = model.Functions.Select(function => Callee(
            new Signature(
                "function",
                function.Name,
                Need(function.Result, XKind.Real, SpecialType.System_Int32),
                [.. function.Parameters.Select((type, index) => new Parameter($"a{index + 1}", Need(type, XKind.Integer, SpecialType.System_Single)))])
            {
                Callers = CallersOf(function, tasksByFunction[function.Id]),
                NamesPorts = false,
            },
            function.Span));
        var portFunctions = model.Ports.Select(port => port.Variable).Select(port =>
        {
            var signature = program.Code.Ports[port.Id].IsSensor
                ? new Signature("getter", $"get{CSharpNames.Pascal(port.Name)}", Need(port.Type), []).CalledAs(Duty.Getter)
                : new Signature("setter", $"set{CSharpNames.Pascal(port.Name)}", TypeNeed.Void, [new Parameter(port.Name, Need(port.Type))])
                    .CalledAs(Duty.Setter);
            var isCalledByName = model.Functions.Any(function => CSharpNames.Pascal(function.Name) == CSharpNames.Pascal(signature.Name));
            return binder.Has(signature.Name) && !isCalledByName
                ? Callee(signature, model.Syntax.Declarations.First(declaration => declaration.Name.Text == port.Name).Name.Span)
                : null;
        });
        return new BoundProgram(
            program, shape, types.ToEquatable(), functions.ToEquatable(), portFunctions.ToEquatable(), diagnostics.InOrder.ToEquatable())
        {
            Notes = binder.Notes,
            LinePath = LinePaths.Of(model.File.Path, project.Compilation),
        };
    }

    private static ILookup<int, string> TasksByFunction(CheckedProgram model) => model.Tasks
        .SelectMany(task => task.Body.Flatten().SelectMany(ExpressionsOf).SelectMany(root => root.Parts()).OfType<Call>()
            .Select(call => (call.Function.Id, task.Name)))
        .Distinct()
        .ToLookup(call => call.Id, call => call.Name);

    private static Expression[] ExpressionsOf(Statement statement) => statement switch
    {
        Assignment assignment => [assignment.Target, assignment.Value],
        Invoke invoke => [invoke.Call],
        Branch branch => [branch.Condition],
        Loop loop => [loop.Condition],
        _ => [],
    };

    // What no task calls, a reaction calls, and if that is to decide something it is a guard.
    private static List<Caller> CallersOf(ExternalFunction function, IEnumerable<string> tasks) =>
    [
        .. tasks.Select(task => new Caller(Duty.Task, task))
            .DefaultIfEmpty(new Caller(function.Result?.Kind == XKind.Boolean ? Duty.Guard : Duty.Call, function.Name)),
    ];
}
