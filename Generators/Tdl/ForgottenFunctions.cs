using Giotto.Compiler.Tdl;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.ECode;
using Giotto.Generators.Binding;
using Giotto.Generators.Handover;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Diagnostic = Giotto.Diagnostics.Diagnostic;

namespace Giotto.Generators.Tdl;

/// <summary>Finds sensors and actuators with no <c>uses</c>, for which the class has a method that nothing calls.</summary>
internal sealed class ForgottenFunctions(CompiledModule module, FunctionBinder binder)
{
    private static readonly string[] GetterPrefixes = ["Get", "Read", "Sample", ""];
    private static readonly string[] SetterPrefixes = ["Set", "Write", ""];

    public IEnumerable<Diagnostic> Find() =>
        from port in module.Code.Ports
        where port is { Kind: PortKind.Sensor, Source: null } or { Kind: PortKind.Actuator, Setter: null }
        from method in MethodsFor(port).Where(IsUnused).Take(1)
        let kind = port.Kind == PortKind.Sensor ? "Sensor" : "Actuator"
        let problem = TdlBindingErrors.ForgottenUses(kind, port.Name, method.Name)
        let warning = new Diagnostic(module.File, module.PortSpans[port.Name], problem)
        where !WarningPragmas.Silence(warning)
        select warning;

    private static bool HasShape(IMethodSymbol method, Port port)
    {
        var values = method.Parameters.Where(parameter => parameter.Type.Name != "TaskTime").ToList();
        return port.Kind == PortKind.Actuator ? method.ReturnsVoid && values is [{ RefKind: RefKind.None or RefKind.In }]
            : method.ReturnsVoid ? values is [{ RefKind: RefKind.Ref }] && port.Type.Kind == ValueKind.Opaque
            : values is [];
    }

    private IEnumerable<IMethodSymbol> MethodsFor(Port port) =>
        (port.Kind == PortKind.Sensor ? GetterPrefixes : SetterPrefixes)
            .SelectMany(prefix => binder.MethodsNamed(prefix.ToLowerInvariant() + CSharpNames.Pascal(port.Name)))
            .Where(method => !method.IsOverride && !method.DeclaringSyntaxReferences.IsEmpty && HasShape(method, port));

    // A class that calls the method itself feeds the sensor, or listens to the actuator, in a way of its own.
    private bool IsUnused(IMethodSymbol method) =>
        !binder.HasBound(MethodKey.Of(method))
        && !module.Code.Drivers.Any(driver => CSharpNames.AreAlike(driver.Calls ?? "", method.Name))
        && !method.ContainingType.DeclaringSyntaxReferences
            .SelectMany(part => part.GetSyntax().DescendantNodes().OfType<IdentifierNameSyntax>())
            .Any(name => name.Identifier.ValueText == method.Name);
}
