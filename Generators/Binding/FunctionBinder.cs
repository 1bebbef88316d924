using Giotto.Compiler.Source;
using Giotto.Diagnostics;
using Giotto.Generators.Handover;
using Giotto.Text;
using Microsoft.CodeAnalysis;

namespace Giotto.Generators.Binding;

/// <summary>A type in a signature: how to write it, and which types can stand for it.</summary>
internal sealed record TypeNeed(string Display, Func<ITypeSymbol, bool> Accepts)
{
    public static TypeNeed Void { get; } = new("void", type => type.SpecialType == SpecialType.System_Void);

    /// <summary>How to write it in a file with any usings.</summary>
    public string Code { get; init; } = Display;

    public static TypeNeed Exactly(ITypeSymbol wanted)
    {
        var display = wanted.ToDisplayString();
        return new(display, wanted.IsSameAs) { Code = wanted.SpecialType == SpecialType.None ? wanted.FullName() : display };
    }
}

internal sealed record Parameter(string Name, TypeNeed Type, bool IsRef = false)
{
    public bool Fits(IParameterSymbol found) =>
        Type.Accepts(found.Type) && (IsRef ? found.RefKind == RefKind.Ref : found.RefKind is RefKind.None or RefKind.In);

    public string Declaration(string name) => $"{(IsRef ? "ref " : "")}{Type.Code} {name}";
}

/// <summary>The method that a timing file needs.</summary>
internal sealed record Signature(string Role, string Name, TypeNeed Returns, IReadOnlyList<Parameter> Parameters)
{
    /// <summary>What it may take after its parameters, each once and in any order.</summary>
    public IReadOnlyList<TypeNeed> Optional { get; init; } = [];

    public bool IsAsync { get; init; }

    /// <summary>Who calls it, for the analyzers.</summary>
    public IReadOnlyList<Caller> Callers { get; init; } = [];

    /// <summary>False if the names of its parameters are made up.</summary>
    public bool NamesPorts { get; init; } = true;

    /// <summary>A new method for a task is static, so that it has no fields to share.</summary>
    public bool IsTask => Callers.Any(caller => caller.IsOnWorker);

    public Signature CalledAs(Duty duty) => this with { Callers = [new Caller(duty, Name[(Name.LastIndexOf('.') + 1)..])] };
}

/// <summary>A method, and the expression by which glue calls it.</summary>
internal sealed record MethodMatch(IMethodSymbol Method, string Callee);

/// <summary>Finds the C# methods of a module's external functions.</summary>
internal sealed class FunctionBinder(Compilation compilation, ModuleClass home)
{
    /// <summary>The field through which glue calls instance methods.</summary>
    public const string Instance = "_functions";

    private readonly HashSet<Problem> _reported = [];
    private readonly List<FunctionUse> _uses = [];
    private readonly List<Repair?> _repairs = [];

    /// <summary>What has been bound so far, and what could be repaired.</summary>
    public Notes Notes => new(_uses.Distinct().ToEquatable(), _repairs.OfType<Repair>().ToEquatable());

    public bool IsForTemplate { get; init; }

    /// <summary>The static methods of other classes that were bound, if all code of the assembly can call them.</summary>
    public SortedSet<string> SharedCallees { get; } = new(StringComparer.Ordinal);

    /// <summary>Whether the module's class has a method to which this name could bind.</summary>
    public bool Has(string name) =>
        home.Symbol.WithBases().Any(type => CSharpNames.Spellings(name).SelectMany(spelling => type.GetMembers(spelling)).OfType<IMethodSymbol>().Any());

    public bool HasBound(MethodKey method) => _uses.Exists(use => use.Method == method);

    /// <summary>The methods to which a function's name could bind.</summary>
    public IEnumerable<IMethodSymbol> MethodsNamed(string name) => Candidates(name, OwnerOf(name));

    public bool Fits(Signature wanted) =>
        OwnerOf(wanted.Name) is { } owner
        && Candidates(wanted.Name, owner).Any(method => Mismatch(method, wanted, owner) is null);

    /// <returns>The expression that glue calls, or null after reporting why there is none.</returns>
    public string? Bind(Signature wanted, TextSpan span, DiagnosticBag diagnostics) =>
        Match(wanted, span, diagnostics)?.Callee;

    /// <returns>Null after reporting why there is none. A problem is reported at its first place only.</returns>
    public MethodMatch? Match(Signature wanted, TextSpan span, DiagnosticBag diagnostics)
    {
        var (match, problem) = diagnostics.IsFull ? default : Bind(wanted);
        if (match is not null && !home.Symbol.WithBases().Any(match.Method.ContainingType.IsSameAs))
        {
            problem = LargeArguments.Check(match.Method, compilation);
        }

        if (problem is not null && _reported.Add(problem))
        {
            diagnostics.Report(span, problem);
            _repairs.AddRange(match is null ? PlanRepairs(wanted, diagnostics.File) : []);
        }

        if (match is not null && match.Method.ContainingAssembly.IsSameAs(compilation.Assembly))
        {
            var method = MethodKey.Of(match.Method);
            var ports = wanted.Parameters.Where(_ => wanted.NamesPorts).Select(port => port.Name).ToEquatable();
            _uses.AddRange(wanted.Callers.Select(caller => new FunctionUse(home.Module, caller, method, ports) { IsOfTemplate = IsForTemplate }));
        }

        return match;
    }

    private static IMethodSymbol? Closest(IEnumerable<IMethodSymbol> methods, Signature wanted) =>
        methods.OrderBy(method => Math.Abs(method.Parameters.Length - wanted.Parameters.Count)).FirstOrDefault();

    private IEnumerable<Repair?> PlanRepairs(Signature wanted, SourceFile file)
    {
        var planner = new RepairPlanner(compilation, home, wanted, file);
        var owner = OwnerOf(wanted.Name);
        return [planner.Add(owner), Closest(Candidates(wanted.Name, owner), wanted) is { } method ? planner.Correct(method, owner!) : null];
    }

    private static IEnumerable<IMethodSymbol> Candidates(string name, INamedTypeSymbol? owner)
    {
        var last = name[(name.LastIndexOf('.') + 1)..];
        return owner.WithBases()
            .SelectMany(type => CSharpNames.Spellings(last).SelectMany(spelling => type.GetMembers(spelling)))
            .OfType<IMethodSymbol>();
    }

    private INamedTypeSymbol? OwnerOf(string name) =>
        name.LastIndexOf('.') is >= 0 and var dot ? home.FindType(name[..dot]) : home.Symbol;

    private (MethodMatch? Match, Problem? Problem) Bind(Signature wanted)
    {
        var path = wanted.Name.Split('.');
        var qualifier = string.Join(".", path.Take(path.Length - 1));
        var owner = OwnerOf(wanted.Name);
        var methods = Candidates(wanted.Name, owner)
            .Select(method => (Method: method, Reason: Mismatch(method, wanted, owner!)))
            .ToList();
        var fitting = methods.Where(candidate => candidate.Reason is null).Select(candidate => candidate.Method);
        if (fitting.OrderBy(method => method.Parameters.Length).FirstOrDefault() is { } match)
        {
            var callee = $"{(match.IsStatic ? owner!.FullName() : Instance)}.{CSharpNames.Escape(match.Name)}";
            if (!owner!.IsSameAs(home.Symbol) && IsVisibleEverywhere(owner!) && IsVisibleEverywhere(match))
            {
                SharedCallees.Add(callee);
            }

            return (new MethodMatch(match, callee), null);
        }

        var isForeign = path.Length > 1 && (owner is null || !owner.IsSameAs(home.Symbol));
        var modifiers = isForeign ? "public static " : owner?.IsStatic == true ? "static " : "";
        if (Closest(methods.Select(candidate => candidate.Method), wanted) is { } closest)
        {
            var reason = Mismatch(closest, wanted, owner!);
            var signature = Declaration(wanted, closest.IsStatic && modifiers.Length == 0 ? "static " : modifiers, closest.Name);
            return (null, BindingErrors.FunctionMismatch(wanted.Role, wanted.Name, closest.ToDisplayString(), reason!, signature));
        }

        var name = CSharpNames.Pascal(path[^1]);
        modifiers = modifiers.Length == 0 && wanted.IsTask ? "static " : modifiers;
        var near = Spelling.Nearest(name, owner?.MemberNames ?? []);
        var hint = near is not null ? $" Did you mean '{near}'?" : isForeign ? "" : home.MisplacedHint;
        var place = !isForeign ? home.Place : $"{(owner is null ? "a new " : "")}class '{owner?.ToDisplayString() ?? qualifier}'";
        return (null, BindingErrors.FunctionMissing(wanted.Role, wanted.Name, place, hint, $"{Declaration(wanted, modifiers, name)} {Body(wanted)}"));
    }

    private bool IsVisibleEverywhere(ISymbol symbol) => compilation.IsSymbolAccessibleWithin(symbol, compilation.Assembly);

    private static string Body(Signature wanted) => wanted.Returns == TypeNeed.Void ? "{ }" : "=> default;";

    private static string Declaration(Signature wanted, string modifiers, string name)
    {
        var names = new NameTable([]);
        var parameters = wanted.Parameters.Select(item => $"{(item.IsRef ? "ref " : "")}{item.Type.Display} {names.Claim(item.Name)}");
        modifiers += wanted.IsAsync ? "async " : "";
        return $"{modifiers}{wanted.Returns.Display} {CSharpNames.Escape(name)}({string.Join(", ", parameters)})";
    }

    private string? Mismatch(IMethodSymbol method, Signature wanted, INamedTypeSymbol owner)
    {
        var count = method.Parameters.Length;
        var optional = wanted.Optional.ToList();
        while (count > wanted.Parameters.Count
            && method.Parameters[count - 1] is { RefKind: RefKind.None or RefKind.In } last
            && optional.RemoveAll(need => need.Accepts(last.Type)) > 0)
        {
            count--;
        }

        if (count != wanted.Parameters.Count)
        {
            var isMisplaced = method.Parameters.Take(count).Any(found => optional.Exists(need => need.Accepts(found.Type)));
            return isMisplaced
                ? "its ports must come before its other parameters"
                : $"it takes {Wording.Count(method.Parameters.Length, "parameter")}, not {wanted.Parameters.Count}";
        }

        return wanted.Parameters.Zip(method.Parameters, Mismatch).FirstOrDefault(reason => reason is not null) ?? method switch
        {
            { IsAsync: true } when !wanted.IsAsync => "it is async, and would go on after it returns",
            { IsGenericMethod: true } => "it is generic",
            _ when !wanted.Returns.Accepts(method.ReturnType) =>
                $"it returns {method.ReturnType.ToDisplayString()}, not {wanted.Returns.Display}",
            { IsStatic: false } when !owner.IsSameAs(home.Symbol) => "a method of another class must be static",
            _ when !compilation.IsSymbolAccessibleWithin(method, home.Symbol ?? (ISymbol)compilation.Assembly) => "it is not accessible",
            _ => null,
        };
    }

    private static string? Mismatch(Parameter wanted, IParameterSymbol found) =>
        !wanted.Type.Accepts(found.Type) ? $"'{found.Name}' has the type {found.Type.ToDisplayString()}, not {wanted.Type.Display}"
        : wanted.IsRef && found.RefKind != RefKind.Ref ? $"'{found.Name}' stands for an output or state port, and must be 'ref'"
        : !wanted.IsRef && found.RefKind is not (RefKind.None or RefKind.In) ? $"'{found.Name}' is only read, and must be passed by value or 'in'"
        : null;
}
