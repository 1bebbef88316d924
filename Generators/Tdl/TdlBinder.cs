using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl;
using Giotto.Diagnostics;
using Giotto.ECode;
using Giotto.Generators.Binding;
using Microsoft.CodeAnalysis;

namespace Giotto.Generators.Tdl;

/// <summary>Binds the classes, opaque types and functions of a project's TDL modules.</summary>
internal sealed class TdlBinder(Project project)
{
    private readonly Dictionary<PortType, ITypeSymbol?> _opaqueTypes = [];

    public BoundModule Bind(CompiledModule module)
    {
        var diagnostics = new DiagnosticBag(module.File);
        var home = project[module.Code.Name];
        diagnostics.Report(module.NameSpan, project.CheckClass(module.Code.Name));
        var formats = new ValueFormats(project.Compilation);
        var types = module.Code.OwnOpaqueTypes()
            .Concat(module.Code.Ports.Concat(module.Code.ImportedPorts().Select(module.PortOf)).Select(port => port.Type))
            .Where(type => type.Kind == ValueKind.Opaque)
            .Distinct()
            .Select(type => BindType(type, module, formats, diagnostics))
            .ToList();
        var isUsable = !diagnostics.HasErrors && !types.Contains(null);
        var binder = new FunctionBinder(project.Compilation, home);
        var callees = isUsable ? BindFunctions(module, binder, diagnostics) : [];
        var imports = module.Code.Imports.Select(import =>
            project.References.FirstOrDefault(reference => reference.Name == import.Name)?.Definition ?? CSharpNames.Definition(import.Name));
        return new BoundModule(
            module,
            isUsable ? home.Describe(types.Select(type => SymbolOf(type!.Type)!)) : null,
            callees.ToEquatable(),
            binder.SharedCallees.ToEquatable(),
            types.OfType<BoundType>().ToEquatable(),
            formats.Members,
            imports.ToEquatable(),
            diagnostics.InOrder.ToEquatable());
    }

    // A fault in a type of this project is reported once, in the module that declares it.
    private BoundType? BindType(PortType type, CompiledModule user, ValueFormats formats, DiagnosticBag diagnostics)
    {
        var symbol = SymbolOf(type);
        var home = project.Holds(type.Module) ? project[type.Module] : null;
        var problem = symbol is not null ? formats.Check(type.Name, symbol)
            : home is not null ? home.WhyNoType(type.Name)
            : BindingErrors.TypeHidden(type.Name, type.Module);
        if (problem is null)
        {
            return formats.Bind(type, symbol!);
        }

        if (home is null || type.Module == user.Code.Name)
        {
            diagnostics.Report(home is null ? user.NameSpan : user.TypeSpans[type.Name], problem);
        }

        return null;
    }

    private ITypeSymbol? SymbolOf(PortType type) => type.Kind switch
    {
        ValueKind.Opaque => _opaqueTypes.TryGetValue(type, out var known) ? known : _opaqueTypes[type] = FindOpaque(type),
        _ => project.Compilation.BasicType(type.Kind),
    };

    private ITypeSymbol? FindOpaque(PortType type)
    {
        if (project.Holds(type.Module))
        {
            return project[type.Module].FindType(type.Name);
        }

        var declared = project.References.FirstOrDefault(reference => reference.Name == type.Module)?.TryDecode()?.Interface.OwnOpaqueTypes() ?? [];
        return ModuleReference.OpaqueTypes(project.Compilation, type.Module).ElementAtOrDefault(declared.ToList().IndexOf(type));
    }

    private List<string?> BindFunctions(CompiledModule module, FunctionBinder binder, DiagnosticBag diagnostics)
    {
        var code = module.Code;
        Parameter Read(Port port) => new(port.Name, TypeNeed.Exactly(SymbolOf(port.Type)!));
        Parameter OfTask(int id) => Read(code.Ports[id]) with { IsRef = code.Ports[id].Kind != PortKind.Input };
        Signature SignatureOf(Driver driver) => driver switch
        {
            GetDriver get when code.Ports[get.Port] is var port =>
                new(port.Kind == PortKind.Sensor ? "getter" : "initializer", get.Function, Read(port).Type, []),
            SetDriver set => new("setter", set.Function, TypeNeed.Void, [Read(code.Ports[set.Port])]),
            _ => new("task function", driver.Calls!, TypeNeed.Void, [.. ((StartDriver)driver).Arguments.Select(OfTask)]),
        };

        string? Callee(Signature signature, TextSpan span) => binder.Bind(signature, span, diagnostics);

        var boolean = TypeNeed.Exactly(project.Compilation.GetSpecialType(SpecialType.System_Boolean));
        Signature OfGuard(Guard guard) =>
            new("guard", guard.Function, boolean, [.. guard.Arguments.Select(module.PortOf).Select(Read)]);

        return
        [
            .. code.Drivers.Select((driver, id) => driver.Calls is null ? null : Callee(SignatureOf(driver), module.DriverSpans[id])),
            .. code.Guards.Select((guard, id) => guard.Watch is null ? Callee(OfGuard(guard), module.GuardSpans[id]) : null),
        ];
    }
}
