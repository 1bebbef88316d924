using System.Text;
using Giotto.Compiler.Lf.Checking;
using Giotto.Compiler.Lf.Clock;
using Giotto.Compiler.Lf.Syntax;
using Giotto.Compiler.Parsing;
using Giotto.Compiler.Source;
using Giotto.Diagnostics;

namespace Giotto.Compiler.Lf;

/// <summary>The modules without errors, each after those that it imports. Referenced ones are left out.</summary>
internal sealed record LfCompilation(IReadOnlyList<LfModule> Modules, IReadOnlyList<Diagnostic> Diagnostics);

/// <summary>Checks modules in the order of their imports.</summary>
internal static class LfCompiler
{
    private const string ContractTag = "lf:";

    /// <summary>How a module travels to other projects: as its source, which they check again.</summary>
    public static string Contract(LfModule module) => ContractTag + Convert.ToBase64String(Encoding.UTF8.GetBytes(module.File.Text));

    /// <summary>The source in a contract, or null if that is not of an LF module.</summary>
    public static SourceFile? Source(string assembly, string contract)
    {
        try
        {
            return contract.StartsWith(ContractTag, StringComparison.Ordinal)
                ? new SourceFile(assembly, Encoding.UTF8.GetString(Convert.FromBase64String(contract[ContractTag.Length..])))
                : null;
        }
        catch (FormatException)
        {
            return null;
        }
    }

    public static LfCompilation Compile(IEnumerable<ParsedFile<ModuleSyntax>> files, IEnumerable<SourceFile> references)
    {
        List<Unit> own = [.. files.Select(file => new Unit(file))];
        var units = new Dictionary<string, Unit>();
        foreach (var unit in own.Concat(own.Count == 0 ? [] : references.Select(file => new Unit(ModuleGrammar.Parse(file))))
            .Where(unit => unit.Syntax is not null))
        {
            // Whoever collects the modules of all languages reports a name that is used twice.
            units[unit.Name] = units.TryGetValue(unit.Name, out var first) ? first : unit;
        }

        // A module that could not be read at all may be the one that another imports.
        var (isAnyUnread, done) = (own.Exists(unit => unit.Syntax is null), new List<Unit>());
        foreach (var root in own.Where(unit => unit.Syntax is not null && !unit.IsVisited))
        {
            root.IsVisited = true;
            for (List<Unit> path = [root]; path.Count > 0;)
            {
                var next = path[^1].Syntax!.Imports.Select(name => units.TryGetValue(name.Text, out var found) ? found : null)
                    .FirstOrDefault(unit => unit?.IsVisited == false);
                if (next is null)
                {
                    Check(path, units, isAnyUnread);
                    done.Add(path[^1]);
                    path.RemoveAt(path.Count - 1);
                }
                else
                {
                    next.IsVisited = true;
                    path.Add(next);
                }
            }
        }

        ClockInference.Apply([.. done.Select(unit => unit.Module).OfType<LfModule>()]);
        var isOwn = new HashSet<Unit>(own);
        return new(
            [.. done.Where(unit => isOwn.Contains(unit) && units[unit.Name] == unit).Select(unit => unit.Module).OfType<LfModule>()
                .GroupBy(module => module.Name, StringComparer.OrdinalIgnoreCase).Select(same => same.First())],
            [.. own.Concat(done.Where(unit => !isOwn.Contains(unit) && unit.Diagnostics.HasErrors))
                .SelectMany(unit => unit.Diagnostics.InOrder)]);
    }

    // Checks the last unit of a chain of imports.
    private static void Check(List<Unit> path, Dictionary<string, Unit> units, bool isAnyUnread)
    {
        var (syntax, diagnostics) = (path[^1].Syntax!, path[^1].Diagnostics);
        LfModule? Import(Token name)
        {
            if (Scope.BuiltinModules.TryGetValue(name.Text, out var builtin))
            {
                return builtin;
            }

            var problem = !units.TryGetValue(name.Text, out var unit)
                ? isAnyUnread ? null : CommonErrors.UnknownModule(name.Text, diagnostics.Suggest(
                    name.Text, units.Keys.Concat(Scope.BuiltinModules.Keys), "Add its .lf file, or a reference to the project that has it."))
                : !unit.IsChecked
                    ? LfErrors.ImportCycle(string.Join(" -> ", path.SkipWhile(other => other != unit).Append(unit).Select(other => other.Name).Take(12)))
                : null;
            diagnostics.Report(name.Span, problem);
            return unit?.Module;
        }

        diagnostics.Report(syntax.Name.Span, Scope.BuiltinModules.ContainsKey(syntax.Name.Text)
            ? ProjectErrors.DuplicateModule(syntax.Name.Text, "LF itself", diagnostics.File.Path)
            : null);
        var imports = syntax.Imports.Select(Import).ToList();
        var module = diagnostics.HasErrors || imports.Contains(null) ? null : ModuleChecker.Check(syntax, imports!, diagnostics);
        (path[^1].Module, path[^1].IsChecked) = (diagnostics.HasErrors ? null : module, true);
    }

    private sealed class Unit(ParsedFile<ModuleSyntax> file)
    {
        public ModuleSyntax? Syntax { get; } = file.Root;

        public DiagnosticBag Diagnostics { get; } = new(file.File, file.Diagnostics);

        public string Name => Syntax!.Name.Text;

        public bool IsVisited { get; set; }

        public bool IsChecked { get; set; }

        public LfModule? Module { get; set; }
    }
}
