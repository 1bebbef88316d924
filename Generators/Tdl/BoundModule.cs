using Giotto.Compiler.Tdl;
using Giotto.Diagnostics;
using Giotto.ECode;
using Giotto.Generators.Binding;
using Giotto.Generators.Emitting;
using Giotto.Generators.Handover;

namespace Giotto.Generators.Tdl;

/// <summary>An import, by the class of its definition.</summary>
internal sealed record BoundImport(string Definition)
{
    /// <summary>The method of a template's definition that makes the view of an instance.</summary>
    public const string ViewMethod = "View";

    /// <summary>The class of that view, if this is a template and the project can see it.</summary>
    public string? PortsClass { get; init; }

    public bool IsPublic { get; init; }
}

/// <summary>A module with all that its glue needs from the C# compilation.</summary>
/// <param name="Source">The compiled module.</param>
/// <param name="Class">Null if the class or a type is unusable, so that no glue can be written.</param>
/// <param name="Callees">For each driver and then each guard, the method that it calls, or null.</param>
/// <param name="SharedCallees">Those of them that code outside the module's class can call.</param>
/// <param name="Types">The opaque types that the module declares or uses.</param>
/// <param name="Formats">The methods that format those.</param>
/// <param name="Imports">In the order of their ids.</param>
/// <param name="ConstructorParameters">The ids of the parameters that a constructor takes.</param>
/// <param name="Diagnostics">What did not bind.</param>
internal sealed record BoundModule(
    CompiledModule Source,
    ClassShape? Class,
    EquatableArray<Callee?> Callees,
    EquatableArray<string> SharedCallees,
    EquatableArray<BoundType> Types,
    EquatableArray<string> Formats,
    EquatableArray<BoundImport> Imports,
    EquatableArray<int> ConstructorParameters,
    EquatableArray<Diagnostic> Diagnostics) : IBound
{
    public Notes Notes { get; init; } = Notes.None;

    public string FileName => $"{Code.Name}.tdl";

    public ECodeModule Code => Source.Code;

    public string Emit() => TdlEmitter.Emit(this);

    public BoundType? Opaque(PortType type) => Types.Find(type);

    public string TypeName(PortType type) => Types.NameOf(type);

    public bool IsLarge(PortType type) => Opaque(type)?.IsLarge == true;

    /// <summary>The member of a port through which glue reads and writes its value.</summary>
    public string ValueMember(PortId id) => IsLarge(Source.PortOf(id).Type) ? "Current" : "Value";

    /// <summary>A constant as C#, for a port of this type.</summary>
    public string Literal(ConstValue value, PortType type) => TdlEmitter.TypedValue(value, type.Kind, TypeName(type));

    /// <summary>The C# of the constant that an id stands for, or null if it stands for a port.</summary>
    public string? ConstantAt(PortId id) =>
        Code.ConstantOf(id) is { } value ? Literal(value, Code.Ports[id.Port].Type) : null;

    /// <summary>The call by which the glue gets a port from its linker, and gives it its format.</summary>
    public string LinkCall(PortId id)
    {
        var port = Source.PortOf(id);
        var (method, arguments) = port.Kind switch
        {
            _ when !id.IsOwn || port.Kind == PortKind.TemplateInput => ("Source", IdOf(id)),
            PortKind.Parameter => ("Parameter", $"{id.Port}, {Known.Literal(ConstructorParameters.Contains(id.Port))}"),
            PortKind.Sensor or PortKind.Actuator => ($"{port.Kind}", $"{id.Port}"),
            _ => ("TaskPort", $"{id.Port}"),
        };
        var format = Opaque(port.Type) is { } opaque ? $", {ValueFormats.ClassName}.{opaque.Format}" : "";
        return $"link.{method}<{TypeName(port.Type)}>({arguments}{format})";
    }

    /// <summary>The call by which the code of tasks gets a port that it reads.</summary>
    public string SourceCall(PortId id) => $"link.Source<{TypeName(Source.PortOf(id).Type)}>({IdOf(id)})";

    private static string IdOf(PortId id) => $"{Known.Literal(id.Module)}, {id.Port}";
}

internal static class CompiledModuleExtensions
{
    public static Port PortOf(this CompiledModule module, PortId id) =>
        (id.IsOwn ? module.Code : module.Interfaces[id.Module]).Ports[id.Port];

    /// <summary>The opaque types that a module introduces, as opposed to its aliases.</summary>
    public static IEnumerable<PortType> OwnOpaqueTypes(this ECodeModule module) =>
        module.Types.Where(type => type.Type == new PortType(ValueKind.Opaque, module.Name, type.Name)).Select(type => type.Type);
}
