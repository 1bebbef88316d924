using Giotto.Compiler.Easm;
using Giotto.Compiler.Source;
using Giotto.Diagnostics;
using Giotto.Easm;
using Giotto.ECode;
using Giotto.Generators.Binding;
using Giotto.Generators.Handover;
using Microsoft.CodeAnalysis;
using Diagnostic = Giotto.Diagnostics.Diagnostic;

namespace Giotto.Generators.Easm;

/// <summary>An E machine program with all that its glue needs from the C# compilation.</summary>
/// <param name="Code">The program.</param>
/// <param name="Class">Null if the class or a type is unusable.</param>
/// <param name="Types">The opaque types that its ports have.</param>
/// <param name="Formats">The methods that format those.</param>
/// <param name="PortCallees">For each port, its getter or setter, or null.</param>
/// <param name="Callees">For each function, its method, or null.</param>
/// <param name="Diagnostics">What did not bind.</param>
internal sealed record BoundMachine(
    EModule Code,
    ClassShape? Class,
    EquatableArray<BoundType> Types,
    EquatableArray<string> Formats,
    EquatableArray<string?> PortCallees,
    EquatableArray<string?> Callees,
    EquatableArray<Diagnostic> Diagnostics) : IBound
{
    public Notes Notes { get; init; } = Notes.None;

    public string FileName => $"{Code.Name}.easm";

    public string Emit() => EasmEmitter.Emit(this);
}

internal static class EasmBinder
{
    public static PortType TypeOf(this EModule code, int port) => code.Ports[port].ValueType;

    public static BoundMachine Bind(CompiledMachine machine, Project project)
    {
        var (code, diagnostics, formats) = (machine.Code, new DiagnosticBag(machine.File), new ValueFormats(project.Compilation));
        var (home, compilation) = (project[code.Name], project.Compilation);
        ITypeSymbol? SymbolOf(PortType type) => type.Kind == ValueKind.Opaque ? home.FindType(type.Name) : compilation.BasicType(type.Kind);
        diagnostics.Report(machine.NameSpan, project.CheckClass(code.Name));
        List<BoundType> types = [];
        foreach (var ports in Enumerable.Range(0, code.Ports.Count).GroupBy(code.TypeOf).Where(ports => ports.Key.Kind == ValueKind.Opaque))
        {
            var (type, symbol) = (ports.Key, SymbolOf(ports.Key));
            var problem = symbol is null ? home.WhyNoType(type.Name) : formats.Check(type.Name, symbol);
            diagnostics.Report(machine.PortSpans[ports.First()], problem);
            types.AddRange(problem is null ? [formats.Bind(type, symbol!)] : []);
        }

        if (diagnostics.HasErrors)
        {
            return new BoundMachine(code, null, new([]), new([]), new([]), new([]), diagnostics.Items.ToEquatable());
        }

        var binder = new FunctionBinder(compilation, home);
        Parameter Read(int port) => new(code.Ports[port].Name.Split('.')[^1], TypeNeed.Exactly(SymbolOf(code.TypeOf(port))!));
        string? Callee(Signature signature, TextSpan span) => binder.Bind(signature, span, diagnostics);
        var accessors = code.Ports.Select((port, id) => port.Uses.Length == 0 ? null : Callee(
            port.Memory == EMemory.Environment
                ? new Signature("getter", port.Uses, Read(id).Type, []).CalledAs(Duty.Getter)
                : new Signature("setter", port.Uses, TypeNeed.Void, [Read(id)]).CalledAs(Duty.Setter),
            machine.PortSpans[id]));
        var opcodes = code.Code.ToLookup(instruction => instruction.Function, instruction => instruction.Opcode);
        var functions = code.Functions.Select((function, id) => !function.IsExternal ? null : Callee(
            new Signature(
                function.IsPredicate ? "predicate" : "function",
                function.Name,
                function.IsPredicate ? TypeNeed.Exactly(compilation.BasicType(ValueKind.Boolean)) : TypeNeed.Void,
                [.. function.Parameters.Select(port => Read(port) with { IsRef = function.Writes.Contains(port) })])
                .CalledAs(DutyOf(function, opcodes[id])),
            machine.FunctionSpans[id]));
        return new BoundMachine(
            code,
            home.Describe(types.Select(type => SymbolOf(type.Type)!)),
            types.ToEquatable(),
            formats.Members,
            accessors.ToEquatable(),
            functions.ToEquatable(),
            diagnostics.InOrder.ToEquatable())
        {
            Notes = binder.Notes,
        };
    }

    // Polling and sending are there to talk to the outside, which takes as long as it takes.
    private static Duty DutyOf(EFunction function, IEnumerable<EOpcode> calls) =>
        function.IsPredicate ? Duty.Guard
        : calls.Contains(EOpcode.Cal) ? Duty.Task
        : calls.Any(opcode => opcode.IsScheduled()) ? Duty.BackgroundTask
        : Duty.Call;
}
