using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl;
using Giotto.Diagnostics;
using Giotto.ECode;
using Giotto.Generators.Binding;
using Giotto.Text;
using Microsoft.CodeAnalysis;

namespace Giotto.Generators.Tdl;

/// <summary>Finds the C# types of the TDL types in one project, and checks the members of enums.</summary>
internal sealed class TdlTypes(Project project)
{
    private readonly Dictionary<PortType, ITypeSymbol?> _opaque = [];

    /// <summary>The opaque types that a module declares or uses.</summary>
    public static IEnumerable<PortType> UsedBy(CompiledModule module) => module.Code.OwnOpaqueTypes()
        .Concat(module.Code.Ports.Concat(module.Code.ImportedPorts().Select(module.PortOf)).Select(port => port.Type))
        .Concat(module.Code.Constants.Select(constant => constant.Value).OfType<MemberValue>().Select(value => value.Type))
        .Concat(module.Code.Types.Select(type => type.Type).Where(module.CSharpNames.ContainsKey))
        .Where(type => type.Kind == ValueKind.Opaque)
        .Distinct();

    public ITypeSymbol? SymbolOf(PortType type) =>
        type.Kind != ValueKind.Opaque ? project.Compilation.BasicType(type.Kind)
        : _opaque.TryGetValue(type, out var known) ? known
        : _opaque[type] = FindOpaque(type);

    /// <summary>A fault in a type of this project is reported once, in the module that declares it.</summary>
    public BoundType? Bind(PortType type, CompiledModule user, ValueFormats formats, DiagnosticBag diagnostics)
    {
        var symbol = SymbolOf(type);
        var home = project.Holds(type.Module) ? project[type.Module] : null;
        var problem = symbol is not null ? formats.Check(type.Name, symbol)
            : home is not null ? home.WhyNoType(type.Name)
            : type.IsCSharpName ? UnknownName(type, user)
            : BindingErrors.TypeHidden(type.Name, type.Module);
        if (problem is null)
        {
            return formats.Bind(type, symbol!);
        }

        if (home is null)
        {
            diagnostics.Report(user.CSharpNames.TryGetValue(type, out var span) ? span : user.NameSpan, problem);
        }
        else if (type.Module == user.Code.Name)
        {
            diagnostics.Report(user.TypeSpans[type.Name], problem);
        }

        return null;
    }

    public void CheckMembers(CompiledModule module, DiagnosticBag diagnostics)
    {
        foreach (var use in module.CSharpNames)
        {
            if (use.Key is MemberValue value && SymbolOf(value.Type) is { } type)
            {
                diagnostics.Report(use.Value, Check(value, type, diagnostics));
            }
        }
    }

    /// <summary>Checks that C# can compare two values of a type in this way.</summary>
    public bool CheckOperator(PortType type, GuardOperator sign, TextSpan span, DiagnosticBag diagnostics)
    {
        var name = sign switch
        {
            GuardOperator.Equal => WellKnownMemberNames.EqualityOperatorName,
            GuardOperator.NotEqual => WellKnownMemberNames.InequalityOperatorName,
            GuardOperator.Less => WellKnownMemberNames.LessThanOperatorName,
            GuardOperator.LessOrEqual => WellKnownMemberNames.LessThanOrEqualOperatorName,
            GuardOperator.Greater => WellKnownMemberNames.GreaterThanOperatorName,
            _ => WellKnownMemberNames.GreaterThanOrEqualOperatorName,
        };
        var symbol = SymbolOf(type)!;
        var isBuiltIn = symbol is { TypeKind: TypeKind.Enum }
            or { SpecialType: >= SpecialType.System_Char and <= SpecialType.System_Double };
        var isDeclared = symbol.GetMembers(name).OfType<IMethodSymbol>().Any(method =>
            method.ReturnType.SpecialType == SpecialType.System_Boolean
            && method.Parameters.All(parameter => parameter.Type.IsSameAs(symbol)));
        var hasIt = type.Kind != ValueKind.Opaque || isBuiltIn || isDeclared;
        diagnostics.Report(span, hasIt ? null : TdlBindingErrors.NoOperator(symbol.ToDisplayString(), sign.Sign()));
        return hasIt;
    }

    private static Problem? Check(MemberValue value, ITypeSymbol type, DiagnosticBag diagnostics)
    {
        if (type.TypeKind != TypeKind.Enum)
        {
            return TdlBindingErrors.NotAnEnum($"{value}", type.ToDisplayString());
        }

        var members = type.GetMembers().OfType<IFieldSymbol>().Select(member => member.Name).ToList();
        var list = members.Count == 0 ? "Add it." : $"It has {Wording.Quoted(members.Take(8), "and")}.";
        return members.Contains(value.Member)
            ? null
            : TdlBindingErrors.UnknownMember(
                value.Member, type.ToDisplayString(), diagnostics.Suggest(value.Member, members, list));
    }

    private Problem UnknownName(PortType type, CompiledModule user)
    {
        var meant = project[user.Code.Name].FindType(type.Name)?.ToDisplayString()
            ?? Spelling.Nearest(type.Name, user.Code.Types.Where(named => named.Type != type).Select(named => named.Name));
        return TdlBindingErrors.UnknownCSharpType(
            type.Name, meant is null ? " Check its namespace, and the project's references." : $" Did you mean '{meant}'?");
    }

    private ITypeSymbol? FindOpaque(PortType type)
    {
        if (type.IsCSharpName)
        {
            return project.Compilation.GlobalNamespace.Follow(type.Name.Split('.')).OfType<INamedTypeSymbol>()
                .OrderBy(symbol => !project.Compilation.IsSymbolAccessibleWithin(symbol, project.Compilation.Assembly))
                .FirstOrDefault();
        }

        if (project.Holds(type.Module))
        {
            return project[type.Module].FindType(type.Name);
        }

        var owner = project.References.FirstOrDefault(reference => reference.Name == type.Module)?.TryDecode();
        var index = (owner?.Interface.OwnOpaqueTypes() ?? []).ToList().IndexOf(type);
        return ModuleReference.OpaqueTypes(project.Compilation, type.Module).ElementAtOrDefault(index);
    }
}
