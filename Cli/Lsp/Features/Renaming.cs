using Giotto.Cli.Projects;
using Giotto.Compiler.Parsing;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl.Checking;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.Diagnostics;
using Giotto.ECode;
using Giotto.Generators;
using Giotto.Text;

namespace Giotto.Cli.Lsp.Features;

/// <summary>The names to replace, and what the user should know about that.</summary>
internal sealed record Renamed(IReadOnlyList<Place> Places, string? Advice);

/// <summary>
/// Renames a name of TDL. It compiles the result first, and refuses one with a new error or with a name that has
/// come to mean something else. It never edits C#.
/// </summary>
internal sealed class Renaming
{
    private readonly Cursor _cursor;
    private readonly CSharpProjects _csharp;
    private readonly Occurrence _declaration;
    private readonly string _name;

    /// <exception cref="RefusedException">The name at the cursor cannot be renamed.</exception>
    public Renaming(Cursor cursor, CSharpProjects csharp)
    {
        _cursor = cursor;
        _csharp = csharp;
        var use = cursor.Name is { Key.Module.Length: > 0 } found
            ? found
            : throw new RefusedException("Only names that TDL declares can be renamed here. Rename a function or an enum's member in C#.");
        Span = use.Place.Span;
        _name = cursor.Source.TextOf(Span);
        _declaration = NameIndex.FindDeclaration(cursor.Project, use.Key)
            ?? throw new RefusedException(
                $"'{use.Key}' cannot be renamed, since its source is not in this project or in one that it references.");
        if (BoundByName() is { } partner)
        {
            throw new RefusedException($"'{_name}' finds the C# {partner} by its name. Rename that first, and then this.");
        }
    }

    /// <summary>Of the name at the cursor.</summary>
    public TextSpan Span { get; }

    /// <exception cref="RefusedException">The new name would clash, or break something.</exception>
    public Renamed To(string name, IEnumerable<ProjectSnapshot> workspace)
    {
        if (TdlLexer.Tokenize(name) is not [{ Kind: TokenKind.Name } only, _] || only.Text != name)
        {
            throw new RefusedException(TdlLexer.Keywords.Contains(name)
                ? $"'{name}' is a keyword."
                : $"{Wording.Quote(name)} is no name. Use the letters A to Z, digits and '_', and begin with a letter.");
        }

        var projects = Navigation.ProjectsSharing(_cursor, _declaration.Key, workspace);
        projects.ForEach(RequireSoundUses);
        List<Place> places = [.. Navigation.Uses(_declaration.Key, projects).Select(use => use.Place)];
        var spans = places.ToLookup(place => place.File.Path, place => place.Span);
        Dictionary<ProjectSnapshot, ProjectSnapshot> edited = [];
        foreach (var project in projects)
        {
            RequireSameMeaning(project, project.With(source => Replace(source, spans[source.Path], name), edited), name);
        }

        return new Renamed(places, name == _name ? null : Advice(name, projects));
    }

    private static SourceFile Replace(SourceFile source, IEnumerable<TextSpan> spans, string name)
    {
        var ordered = spans.OrderBy(span => span.Start).ToList();
        var starts = ordered.Select(span => span.End).Prepend(0);
        var ends = ordered.Select(span => span.Start).Append(source.Text.Length);
        return ordered.Count == 0
            ? source
            : new SourceFile(source.Path, string.Join(name, starts.Zip(ends, (start, end) => source.Text[start..end])));
    }

    private static IEnumerable<Diagnostic> Errors(ProjectSnapshot project) => project.Quick.Diagnostics.Where(item => item.Problem.IsError);

    // For each name, the number of the first name with the same meaning.
    private static IEnumerable<int> Sameness(ProjectSnapshot project)
    {
        Dictionary<SymbolKey, int> numbers = [];
        return [.. NameIndex.Of(project).All.Select(use => numbers.TryAdd(use.Key, numbers.Count) ? numbers.Count - 1 : numbers[use.Key])];
    }

    private static void RequireSameMeaning(ProjectSnapshot before, ProjectSnapshot after, string name)
    {
        var known = Errors(before).Select(item => (item.File.Path, item.Start.Line, item.Problem.Number)).ToHashSet();
        if (Errors(after).FirstOrDefault(item => !known.Contains((item.File.Path, item.Start.Line, item.Problem.Number))) is { } error)
        {
            throw new RefusedException(
                $"'{name}' would give an error in {error.File.Name}, line {error.Start.Line}: {error.Problem.Message}");
        }

        if (!Sameness(before).SequenceEqual(Sameness(after)))
        {
            throw new RefusedException($"'{name}' would change what another name means. Choose another.");
        }
    }

    // An error can hide a use, in its own file or in the projects that import its module.
    private void RequireSoundUses(ProjectSnapshot project)
    {
        bool HasName(SourceFile file) => TdlLexer.Tokenize(file.Text).Exists(token => token.Text == _name);

        var file = Errors(project).Select(item => item.File).Distinct()
            .FirstOrDefault(file => file.Path.EndsWith(".tdl", StringComparison.OrdinalIgnoreCase) && HasName(file));
        if (file is not null)
        {
            throw new RefusedException($"Correct the errors in {file.Name} first. They may hide a use of '{_name}'.");
        }
    }

    private string? BoundByName()
    {
        Generators.Binding.ModuleClass Home() => _csharp.CodeOf(_cursor.Project, _declaration.Key.Module).Class;

        return _declaration switch
        {
            { Key.IsModule: true } when Home().Symbol is { } type => $"class '{type.Name}'",
            { Symbol: TypeSymbol { Type: { Kind: ValueKind.Opaque } opaque } }
                when opaque == new PortType(ValueKind.Opaque, _declaration.Key.Module, _name) && Home().FindType(_name) is { } type =>
                $"type '{type.Name}'",
            { Symbol: PortSymbol { Kind: PortKind.Parameter } } => Home().Symbol?.InstanceConstructors
                .SelectMany(constructor => constructor.Parameters)
                .Where(parameter => CSharpNames.Pascal(parameter.Name) == CSharpNames.Pascal(_name))
                .Select(parameter => $"constructor's parameter '{parameter.Name}'")
                .FirstOrDefault(),
            _ => null,
        };
    }

    private string? Advice(string name, List<ProjectSnapshot> projects)
    {
        if (_declaration is { Symbol: TypeSymbol } or { Symbol: ImportSymbol, Key.IsModule: false })
        {
            return null;
        }

        var member = CSharpNames.Member(_name);
        var files = projects.SelectMany(project => _csharp.FilesNaming(project, member))
            .Select(path => Path.GetFileName(path)).Distinct().ToList();
        var mentions = files.Count == 0 ? "" : $" Look at '{member}' in {Compiler.Verdict.List(files)}.";
        return $"C# is not edited, and functions keep their names. What is generated for '{_name}' will be named "
            + $"'{CSharpNames.Member(name)}', and traces and settings will use '{name}'.{mentions}";
    }
}
