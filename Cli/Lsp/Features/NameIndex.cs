using Giotto.Cli.Projects;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl.Checking;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.ECode;

namespace Giotto.Cli.Lsp.Features;

/// <summary>
/// Tells a module, one of its names, or a port of its task from all others, in every project that sees it.
/// What no module declares, such as <c>int</c>, has no module.
/// </summary>
internal sealed record SymbolKey(string Module, string Name = "", string Port = "")
{
    public bool IsModule => Name.Length == 0;

    public override string ToString() => string.Join('.', new[] { Module, Name, Port }.Where(part => part.Length > 0));
}

/// <summary>A name in a TDL source, and what it means.</summary>
internal sealed record Occurrence(Place Place, SymbolKey Key, Symbol Symbol, bool IsDeclaration = false);

/// <summary>Every name in a project's TDL sources, with the meaning that the compiler gave it.</summary>
internal sealed class NameIndex
{
    private readonly Dictionary<Symbol, SymbolKey> _keys = new(ReferenceEqualityComparer.Instance);
    private readonly IReadOnlyList<ModuleUnit> _units;

    private NameIndex(IReadOnlyList<ModuleUnit> units)
    {
        _units = units;
        foreach (var scope in units.SelectMany(unit => unit.Imports.Append(unit.Scope)).OfType<ModuleScope>().Distinct())
        {
            foreach (var symbol in scope.Symbols.Values)
            {
                var key = _keys[symbol] = new SymbolKey(scope.Name, symbol.Name);
                foreach (var port in (symbol as TaskSymbol)?.Ports ?? [])
                {
                    _keys[port] = key with { Port = port.Name };
                }
            }
        }

        // An import without 'as' is known by the name of its module, and is no name of its own.
        foreach (var unit in units)
        {
            foreach (var import in unit.Syntax.Declarations.OfType<ImportSyntax>().Where(import => !HasAlias(import)))
            {
                _keys[unit.Scope.Symbols[import.Name.Text]] = new SymbolKey(import.Module.Text);
            }
        }
    }

    /// <summary>In the order of files and of their text.</summary>
    public IEnumerable<Occurrence> All => _units.SelectMany(In);

    public static NameIndex Of(ProjectSnapshot project) => new(project.Quick.Units);

    /// <summary>Looks in a project, and in those that it references. A module from an assembly has no source.</summary>
    public static Occurrence? FindDeclaration(ProjectSnapshot project, SymbolKey key) => project.Projects.Prepend(project)
        .SelectMany(item => item.Quick.Units.Where(unit => unit.Scope.Name == key.Module).SelectMany(unit => Of(item).In(unit)))
        .FirstOrDefault(item => item.IsDeclaration && item.Key == key);

    public IEnumerable<Occurrence> In(SourceFile file) => _units.Where(unit => unit.Diagnostics.File.Path == file.Path).SelectMany(In);

    private static bool HasAlias(ImportSyntax import) => import.Name.Span != import.Module.Parts[^1].Span;

    private IEnumerable<Occurrence> In(ModuleUnit unit)
    {
        var file = unit.Diagnostics.File;
        var uses = unit.Scope.Meanings!.Select(use => new Occurrence(new Place(file, use.Key), KeyOf(use.Value), use.Value));
        return Declarations(unit).Concat(uses).OrderBy(item => item.Place.Span.Start);
    }

    private SymbolKey KeyOf(Symbol symbol) => _keys.GetValueOrDefault(symbol) ?? symbol switch
    {
        ConstantSymbol { Value: MemberValue member } => new SymbolKey("", $"{member.Type}", member.Member),
        _ => new SymbolKey("", symbol.Name),
    };

    private IEnumerable<Occurrence> Declarations(ModuleUnit unit)
    {
        var scope = unit.Scope;
        Place At(TextSpan span) => new(unit.Diagnostics.File, span);
        Occurrence Declared(Declaration syntax, Symbol symbol) => new(At(syntax.Name.Span), KeyOf(symbol), symbol, IsDeclaration: true);

        var header = unit.Syntax.Name.Parts[^1];
        yield return new Occurrence(At(header.Span), new SymbolKey(scope.Name), new ImportSymbol(header.Text, 0, scope), IsDeclaration: true);
        foreach (var declaration in unit.Syntax.Declarations)
        {
            var symbol = scope.Symbols[declaration.Name.Text];
            if (declaration is ImportSyntax import)
            {
                yield return new Occurrence(At(import.Module.Parts[^1].Span), new SymbolKey(import.Module.Text), symbol);
            }

            if (declaration is not ImportSyntax named || HasAlias(named))
            {
                yield return Declared(declaration, symbol);
            }

            foreach (var port in (declaration as TaskSyntax)?.Ports ?? [])
            {
                if ((symbol as TaskSymbol)?.Find(port.Name.Text) is { } found)
                {
                    yield return Declared(port, found);
                }
            }
        }
    }
}
