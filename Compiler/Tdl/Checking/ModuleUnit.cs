using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.Diagnostics;
using Giotto.ECode;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>One source module on its way through the checks.</summary>
internal sealed class ModuleUnit(ISet<string> skippedNames, ModuleSyntax syntax, DiagnosticBag diagnostics)
{
    private NameResolver? _names;

    public ModuleSyntax Syntax { get; } = syntax;

    public DiagnosticBag Diagnostics { get; } = diagnostics;

    public ModuleScope Scope { get; } = new(syntax.Name.Text, skippedNames) { IsTemplate = syntax.IsTemplate };

    /// <summary>The imported modules in the order of their ids; null for one that is not known.</summary>
    public List<ModuleScope?> Imports { get; } = [];

    public CheckedDeclarations Declarations { get; private set; } = new([], [], []);

    public IReadOnlyList<CheckedMode> Modes { get; private set; } = [];

    public IReadOnlyList<Instance> Instances { get; private set; } = [];

    /// <summary>The ports for the constants that its activities and instances read.</summary>
    public IReadOnlyList<Port> Constants { get; private set; } = [];

    /// <summary>Where its source first names each member of an enum, and each C# type.</summary>
    public IReadOnlyDictionary<object, TextSpan> CSharpNames => _names!.CSharpNames;

    public void ResolveImports(IReadOnlyDictionary<string, ModuleScope> modules, ISet<string> unreadable)
    {
        foreach (var import in Syntax.Declarations.OfType<ImportSyntax>())
        {
            var name = import.Module.Text;
            if (!modules.TryGetValue(name, out var module) && !unreadable.Contains(import.Module.Parts[^1].Text))
            {
                var sameEnd = modules.Keys.FirstOrDefault(key => key.EndsWith("." + name, StringComparison.Ordinal));
                var remedy = sameEnd is null
                    ? Diagnostics.Suggest(name, modules.Keys, "Add its file, or reference the project or package that holds it.")
                    : $" Did you mean '{sameEnd}'?";
                Diagnostics.Report(import.Span, CommonErrors.UnknownModule(name, remedy));
            }
            else if (name == Scope.Name)
            {
                Diagnostics.Report(import.Span, TdlErrors.ImportsItself(name));
                module = null;
            }

            if (!Scope.Symbols.ContainsKey(import.Name.Text))
            {
                Scope.Symbols.Add(import.Name.Text, new ImportSymbol(import.Name.Text, Imports.Count, module));
                Imports.Add(module);
            }
        }
    }

    /// <summary>The modules whose declarations this module's declarations use, and which must be checked before it.</summary>
    public IEnumerable<ModuleScope> NeededOutsideModes() => Syntax.Declarations.SelectMany(DesignatorsIn)
        .Where(name => name?.Parts.Count > 1)
        .Select(name => Scope.Symbols.TryGetValue(name!.Parts[0].Text, out var symbol) ? (symbol as ImportSymbol)?.Module : null)
        .OfType<ModuleScope>()
        .Distinct();

    /// <param name="cycleTo">Lists the modules of the cycle that leads from here, through a module, back here.</param>
    public void CheckDeclarations(Func<string, IEnumerable<string>> cycleTo)
    {
        _names = new NameResolver(Scope, Syntax, Diagnostics, cycleTo);
        Declarations = new DeclarationChecker(Scope, Syntax, _names, Diagnostics).Check();
        var symbols = Scope.Symbols.Values.OrderBy(symbol => symbol.Name, StringComparer.Ordinal).ToList();

        // A value can be missing without an error here, when the error is in the module that it comes from.
        if (!Diagnostics.HasErrors && NeededOutsideModes().All(module => module.Interface is not null) && !Imports.Contains(null))
        {
            var tables = new ECodeModule(Scope.Name, 0)
            {
                Constants = [.. symbols.OfType<ConstantSymbol>().Select(item => new Constant(item.Name, item.IsPublic, item.Value!))],
                Types = [.. symbols.OfType<TypeSymbol>().Select(item => new NamedType(item.Name, item.IsPublic, item.Type!))],
                Ports = [.. Declarations.Ports.Select(Entry)],
                Tasks = [.. Declarations.Tasks.Select(task => task.Symbol.Entry())],
                IsTemplate = Scope.IsTemplate,
            };
            Scope.Interface = tables with { Key = ECodeWriter.KeyOf(tables) };
        }
    }

    /// <summary>Checks the instances and the modes, which may read the ports of any module.</summary>
    public void CheckBehaviour()
    {
        var constants = new ConstEvaluator(Scope, _names!, Diagnostics);
        var sources = new SourceChecker(_names!, constants, Declarations.Ports.Count, Diagnostics);
        Instances = new InstanceChecker(this, _names!, sources).Check();
        Modes = new ModeChecker(this, _names!, sources).Check();
        Constants = sources.Constants;
    }

    private static Port Entry(CheckedPort port) =>
        new(port.Symbol.Name, port.Symbol.IsPublic, port.Symbol.Type!, port.Symbol.Kind)
        {
            Initial = port.Initial,
            Safe = port.Safe,
        };

    private static Designator? NameIn(ConstSyntax? value) => (value as NamedConstSyntax)?.Name;

    private static IEnumerable<Designator?> DesignatorsIn(Declaration declaration) => declaration switch
    {
        ConstantSyntax constant => [NameIn(constant.Value)],
        TypeSyntax type => [type.Alias],
        PortSyntax port => [port.Type, NameIn(port.Initial), .. port.SafeValues.Select(safe => NameIn(safe.Value))],
        TaskSyntax task => [.. task.Attributes.Select(item => NameIn(item.Value)), .. task.Ports.SelectMany(DesignatorsIn)],
        _ => [],
    };
}
