using Giotto.Compiler.Parsing;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl.Checking;
using Giotto.Compiler.Tdl.Lowering;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.Diagnostics;
using Giotto.ECode;

namespace Giotto.Compiler.Tdl;

/// <summary>A module that was compiled earlier, and the assembly or file that it comes from.</summary>
internal sealed record ReferencedModule(ECodeModule Interface, string Origin);

/// <summary>The diagnostics of all files, and the modules that have no error in them or in anything that they import.</summary>
internal sealed record TdlCompilation(IReadOnlyList<CompiledModule> Modules, IReadOnlyList<Diagnostic> Diagnostics)
{
    /// <summary>Every module that has a header, if meanings were recorded.</summary>
    public IReadOnlyList<ModuleUnit> Units { get; init; } = [];
}

/// <summary>Compiles a set of modules together: imports, declarations, modes, then E code.</summary>
internal static class TdlCompiler
{
    private static readonly Language<ModuleSyntax> Language =
        new("module", TdlLexer.Keywords, TdlLexer.Tokenize, TdlGrammar.Module) { Advise = TdlHabits.Advise };

    public static ParsedFile<ModuleSyntax> Parse(SourceFile file) => Language.Parse(file);

    public static TdlCompilation Compile(
        IEnumerable<ParsedFile<ModuleSyntax>> sources, IReadOnlyList<ReferencedModule> references, bool recordsMeanings = false)
    {
        var files = sources.OrderBy(file => file.File.Path, StringComparer.Ordinal)
            .Select(file => (Parsed: file, Diagnostics: new DiagnosticBag(file.File, file.Diagnostics)))
            .ToList();
        var units = files.Where(file => file.Parsed.Root is not null)
            .Select(file => new ModuleUnit(file.Parsed.SkippedNames, file.Parsed.Root!, file.Diagnostics))
            .ToList();

        // A file without a readable header most likely holds the module of its name; its clients need no error of their own.
        var unreadable = new HashSet<string>(files.Where(file => file.Parsed.Root is null).Select(file => Stem(file.Parsed.File.Path)));
        var general = new List<Diagnostic>();
        var modules = IndexModules(units, references, general);
        units.ForEach(unit => unit.Scope.Meanings = recordsMeanings ? [] : null);
        units.ForEach(unit => unit.ResolveImports(modules, unreadable));
        CheckDeclarationsInOrder(units);
        units.ForEach(unit => unit.CheckBehaviour());
        TemplateRules.ReportRecursion(units);
        var byScope = units.ToDictionary(unit => unit.Scope);
        var compiled = Sound(units).ToDictionary(
            unit => unit,
            unit => ModuleLowering.Lower(unit) with { Warnings = new LikelyMistakes(unit, byScope).Find() });
        TemplateRules.CheckInstances(compiled, references.Select(reference => reference.Interface));
        return new TdlCompilation(
            [.. Sound(units).Select(unit => compiled[unit]).OrderBy(module => module.Code.Name, StringComparer.Ordinal)],
            [.. general, .. files.SelectMany(file => file.Diagnostics.InOrder)])
        {
            Units = recordsMeanings ? units : [],
        };
    }

    private static string Stem(string path) => Path.GetFileNameWithoutExtension(path).Split('.')[^1];

    // Names must differ by more than case, since each becomes a file name.
    private static Dictionary<string, ModuleScope> IndexModules(
        List<ModuleUnit> units, IReadOnlyList<ReferencedModule> references, List<Diagnostic> general)
    {
        var origins = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        var modules = new Dictionary<string, ModuleScope>();
        Problem? Add(ModuleScope scope, string origin)
        {
            if (!modules.ContainsKey(scope.Name))
            {
                modules.Add(scope.Name, scope);
            }

            if (origins.TryGetValue(scope.Name, out var first))
            {
                return ProjectErrors.DuplicateModule(scope.Name, first, origin);
            }

            origins.Add(scope.Name, origin);
            return null;
        }

        foreach (var reference in references)
        {
            if (Add(ModuleScope.Of(reference.Interface), reference.Origin) is { } problem)
            {
                general.Add(Diagnostic.About(reference.Origin, problem));
            }
        }

        general.AddRange(
            from reference in references
            from import in reference.Interface.Imports
            where modules.TryGetValue(import.Name, out var service) && service.Interface!.Key != import.Key
            select Diagnostic.About(reference.Origin, ProjectErrors.StaleReference(reference.Interface.Name, import.Name)));
        foreach (var unit in units)
        {
            if (Add(unit.Scope, unit.Diagnostics.File.Path) is { } problem)
            {
                unit.Diagnostics.Report(unit.Syntax.Name.Span, problem);
            }
        }

        return modules;
    }

    // Depth first with a stack of our own, so that a long chain of imports cannot overflow the thread's.
    private static void CheckDeclarationsInOrder(List<ModuleUnit> units)
    {
        var waiting = units.ToDictionary(unit => unit.Scope);
        var path = new List<(ModuleUnit Unit, Queue<ModuleScope> Needs)>();
        void Visit(ModuleScope scope)
        {
            if (waiting.TryGetValue(scope, out var unit))
            {
                waiting.Remove(scope);
                path.Add((unit, new Queue<ModuleScope>(unit.NeededOutsideModes())));
            }
        }

        IEnumerable<string> CycleTo(string module) =>
            path.Select(step => step.Unit.Scope.Name).SkipWhile(name => name != module).Prepend(path[^1].Unit.Scope.Name);

        foreach (var root in units)
        {
            for (Visit(root.Scope); path.Count > 0;)
            {
                var (unit, needs) = path[^1];
                if (needs.Count > 0)
                {
                    Visit(needs.Dequeue());
                }
                else
                {
                    unit.CheckDeclarations(CycleTo);
                    path.RemoveAt(path.Count - 1);
                }
            }
        }
    }

    private static IEnumerable<ModuleUnit> Sound(List<ModuleUnit> units)
    {
        var clients = units.SelectMany(unit => unit.Imports.Select(import => (import, unit.Scope))).ToLookup(edge => edge.import, edge => edge.Scope);
        var broken = new HashSet<ModuleScope>(units.Where(unit => unit.Diagnostics.HasErrors || unit.Scope.Interface is null).Select(unit => unit.Scope));
        for (var pending = new Stack<ModuleScope>(broken); pending.Count > 0;)
        {
            foreach (var client in clients[pending.Pop()].Where(broken.Add))
            {
                pending.Push(client);
            }
        }

        return units.Where(unit => !broken.Contains(unit.Scope));
    }
}
