using Giotto.Compiler.Tdl;
using Giotto.Diagnostics;
using Giotto.ECode;
using Giotto.Generators.Binding;

namespace Giotto.Generators.Tdl;

/// <summary>A module with all that its glue needs from the C# compilation.</summary>
/// <param name="Source">The compiled module.</param>
/// <param name="Class">Null if the class or a type is unusable, so that no glue can be written.</param>
/// <param name="Callees">For each driver and then each guard, the method that it calls, or null.</param>
/// <param name="SharedCallees">Those of them that code outside the module's class can call.</param>
/// <param name="Types">The opaque types that the module declares or uses.</param>
/// <param name="Formats">The methods that format those.</param>
/// <param name="Imports">The definition class of each import.</param>
/// <param name="Diagnostics">What did not bind.</param>
internal sealed record BoundModule(
    CompiledModule Source,
    ClassShape? Class,
    EquatableArray<string?> Callees,
    EquatableArray<string> SharedCallees,
    EquatableArray<BoundType> Types,
    EquatableArray<string> Formats,
    EquatableArray<string> Imports,
    EquatableArray<Diagnostic> Diagnostics) : IBound
{
    public string FileName => $"{Code.Name}.tdl";

    public ECodeModule Code => Source.Code;

    public string Emit() => TdlEmitter.Emit(this);

    public BoundType? Opaque(PortType type) => Types.Find(type);

    public string TypeName(PortType type) => Types.NameOf(type);

    public bool IsLarge(PortType type) => Opaque(type)?.IsLarge == true;

    /// <summary>The member of a port through which glue reads and writes its value.</summary>
    public string ValueMember(PortId id) => IsLarge(Source.PortOf(id).Type) ? "Current" : "Value";

    /// <summary>The call by which glue gets a port from its linker.</summary>
    public string LinkCall(PortId id, bool withFormat)
    {
        var port = Source.PortOf(id);
        var method = !id.IsOwn ? $"Imported{port.Kind}" : port.Kind <= PortKind.Actuator ? $"{port.Kind}" : "TaskPort";
        var ids = id.IsOwn ? $"{id.Port}" : $"{id.Module}, {id.Port}";
        var hasFormat = withFormat && (id.IsOwn || port.Kind == PortKind.Output);
        var format = hasFormat && Opaque(port.Type) is { } opaque ? $", {ValueFormats.ClassName}.{opaque.Format}" : "";
        return $"link.{method}<{TypeName(port.Type)}>({ids}{format})";
    }
}

internal static class CompiledModuleExtensions
{
    public static Port PortOf(this CompiledModule module, PortId id) => (id.IsOwn ? module.Code : module.Interfaces[id.Module]).Ports[id.Port];

    /// <summary>The opaque types that a module introduces, as opposed to its aliases.</summary>
    public static IEnumerable<PortType> OwnOpaqueTypes(this ECodeModule module) =>
        module.Types.Where(type => type.Type == new PortType(ValueKind.Opaque, module.Name, type.Name)).Select(type => type.Type);
}
