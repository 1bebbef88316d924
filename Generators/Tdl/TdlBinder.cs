using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl;
using Giotto.Diagnostics;
using Giotto.ECode;
using Giotto.Generators.Binding;
using Microsoft.CodeAnalysis;

namespace Giotto.Generators.Tdl;

/// <summary>Binds the classes, opaque types and functions of a project's TDL modules.</summary>
internal sealed class TdlBinder(Compilation compilation, string rootNamespace, IReadOnlyList<ModuleReference> references)
{
    private readonly Dictionary<string, ModuleClass> _classes = [];
    private readonly Dictionary<string, string> _classOwners = [];
    private readonly Dictionary<PortType, ITypeSymbol?> _opaqueTypes = [];

    public List<BoundModule> Bind(IReadOnlyList<CompiledModule> modules)
    {
        foreach (var name in modules.Select(module => module.Code.Name))
        {
            _classes[name] = new ModuleClass(compilation, rootNamespace, name);
        }

        return [.. modules.Select(Bind)];
    }

    private BoundModule Bind(CompiledModule module)
    {
        var diagnostics = new DiagnosticBag(module.File);
        var home = _classes[module.Code.Name];
        if ((home.Check() ?? ClaimClass(module.Code.Name, home)) is { } problem)
        {
            diagnostics.Report(module.NameSpan, problem);
        }

        var formats = new ValueFormats(compilation);
        var types = module.Code.OwnOpaqueTypes()
            .Concat(module.Code.Ports.Concat(module.Code.ImportedPorts().Select(module.PortOf)).Select(port => port.Type))
            .Where(type => type.Kind == ValueKind.Opaque)
            .Distinct()
            .Select(type => BindType(type, module, formats, diagnostics))
            .ToList();
        var isUsable = !diagnostics.HasErrors && !types.Contains(null);
        var callees = isUsable ? BindFunctions(module, new FunctionBinder(compilation, home), diagnostics) : [];
        var imports = module.Code.Imports.Select(import =>
            references.FirstOrDefault(reference => reference.Name == import.Name)?.Definition ?? CSharpNames.Definition(import.Name));
        return new BoundModule(
            module,
            isUsable ? home.Describe(types.Select(type => SymbolOf(type!.Type)!)) : null,
            callees.ToEquatable(),
            types.OfType<BoundType>().ToEquatable(),
            formats.Members,
            imports.ToEquatable(),
            diagnostics.Items.OrderBy(item => item.Span.Start).ToEquatable());
    }

    private Problem? ClaimClass(string module, ModuleClass home)
    {
        if (_classOwners.TryGetValue(home.DisplayName, out var owner))
        {
            return BindingErrors.NameClash(module, home.DisplayName, $"the class of module '{owner}'");
        }

        _classOwners.Add(home.DisplayName, module);
        return null;
    }

    // A fault in a type of this project is reported once, in the module that declares it.
    private BoundType? BindType(PortType type, CompiledModule user, ValueFormats formats, DiagnosticBag diagnostics)
    {
        var symbol = SymbolOf(type);
        var home = _classes.TryGetValue(type.Module, out var found) ? found : null;
        var problem = symbol is not null ? formats.Check(type.Name, symbol)
            : home is not null ? BindingErrors.TypeMissing(CSharpNames.Pascal(type.Name), home.NamespaceDescription)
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
        _ => compilation.BasicType(type.Kind),
    };

    private ITypeSymbol? FindOpaque(PortType type)
    {
        if (_classes.TryGetValue(type.Module, out var home))
        {
            return home.FindType(type.Name);
        }

        var declared = references.FirstOrDefault(reference => reference.Name == type.Module)?.TryDecode()?.Interface.OwnOpaqueTypes() ?? [];
        return ModuleReference.OpaqueTypes(compilation, type.Module).ElementAtOrDefault(declared.ToList().IndexOf(type));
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

        var boolean = TypeNeed.Exactly(compilation.GetSpecialType(SpecialType.System_Boolean));
        return
        [
            .. code.Drivers.Select((driver, id) => driver.Calls is null ? null : Callee(SignatureOf(driver), module.DriverSpans[id])),
            .. code.Guards.Select((guard, id) =>
                Callee(new("guard", guard.Function, boolean, [.. guard.Arguments.Select(module.PortOf).Select(Read)]), module.GuardSpans[id])),
        ];
    }
}
