using Giotto.Compiler.Tdl;
using Giotto.Diagnostics;
using Giotto.ECode;
using Giotto.Generators.Binding;
using Giotto.Generators.Emitting;
using Microsoft.CodeAnalysis;

namespace Giotto.Generators.Tdl;

/// <summary>Binds the classes, opaque types and functions of a project's TDL modules.</summary>
internal sealed class TdlBinder(Project project, IReadOnlyList<CompiledModule> modules)
{
    private readonly TdlTypes _types = new(project);

    public BoundModule Bind(CompiledModule module)
    {
        var diagnostics = new DiagnosticBag(module.File);
        var home = project[module.Code.Name];
        diagnostics.Report(module.NameSpan, project.CheckClass(module.Code.Name));
        var formats = new ValueFormats(project.Compilation);
        var types = TdlTypes.UsedBy(module).Select(type => _types.Bind(type, module, formats, diagnostics)).ToList();
        _types.CheckMembers(module, diagnostics);
        var isUsable = !diagnostics.HasErrors && !types.Contains(null);
        var binder = new FunctionBinder(project.Compilation, home) { IsForTemplate = module.Code.IsTemplate };
        var callees = isUsable ? new TdlFunctions(module, project.Compilation, _types, binder, diagnostics).Bind() : [];
        SortedSet<int> taken = [];
        var shape = isUsable ? WithConstructors(ShapeOf(module), module, taken, diagnostics) : null;
        return new BoundModule(
            module,
            shape,
            callees.ToEquatable(),
            binder.SharedCallees.ToEquatable(),
            types.OfType<BoundType>().ToEquatable(),
            formats.Members,
            module.Code.Imports.Select((_, index) => Bind(module.Interfaces[index])).ToEquatable(),
            taken.ToEquatable(),
            diagnostics.InOrder.Concat(isUsable ? new ForgottenFunctions(module, binder).Find() : []).ToEquatable())
        {
            Notes = binder.Notes,
        };
    }

    private ClassShape ShapeOf(CompiledModule module) =>
        project[module.Code.Name].Describe(TdlTypes.UsedBy(module).Select(_types.SymbolOf).OfType<ITypeSymbol>());

    // A constructor's parameter that has the name of a TDL parameter gets its value.
    private ClassShape WithConstructors(
        ClassShape shape, CompiledModule module, SortedSet<int> taken, DiagnosticBag diagnostics)
    {
        var ports = module.Code.Ports;
        var ids = Enumerable.Range(0, ports.Count).Where(id => ports[id].Kind == PortKind.Parameter).ToList();
        string? ValueFor(IParameterSymbol parameter)
        {
            var alike = ids.Where(id => CSharpNames.Pascal(ports[id].Name) == CSharpNames.Pascal(parameter.Name));
            if (alike.OrderBy(id => ports[id].Name != parameter.Name).Cast<int?>().FirstOrDefault() is not { } id)
            {
                return null;
            }

            var type = _types.SymbolOf(ports[id].Type)!;
            if (!type.IsSameAs(parameter.Type))
            {
                var found = parameter.Type.ToDisplayString();
                var problem = TdlBindingErrors.ConstructorParameter(parameter.Name, found, type.ToDisplayString());
                diagnostics.Report(module.NameSpan, problem);
                return $"default({parameter.Type.FullName()})";
            }

            taken.Add(id);
            return $"(({Known.Services}.TdlLinker)link).Source<{type.FullName()}>(-1, {id}).Value";
        }

        return ids.Count > 0 && project[module.Code.Name].Symbol is { } symbol
            ? shape with { Constructors = Constructors.Of(symbol, ValueFor).ToEquatable() }
            : shape;
    }

    private BoundImport Bind(ECodeModule import)
    {
        var reference = project.References.FirstOrDefault(item => item.Name == import.Name);
        var bound = new BoundImport(reference?.Definition ?? CSharpNames.Definition(import.Name));
        if (!import.IsTemplate)
        {
            return bound;
        }

        if (reference is null)
        {
            var shape = ShapeOf(modules.First(module => module.Code.Name == import.Name));
            var ports = $"{shape.FullName}.{ModuleEmitter.PortsClassOf(shape)}";
            return bound with { PortsClass = ports, IsPublic = shape.IsPublic };
        }

        // The class of a template in another assembly may be hidden.
        var compilation = project.Compilation;
        var view = compilation.GetTypeByMetadataName(reference.Definition.Replace("global::", ""))
            ?.GetMembers(BoundImport.ViewMethod).OfType<IMethodSymbol>()
            .FirstOrDefault(method => compilation.IsSymbolAccessibleWithin(method, compilation.Assembly));
        return view?.ReturnType is { } type
            ? bound with { PortsClass = type.FullName(), IsPublic = type.IsVisibleToAll() }
            : bound;
    }
}
