using Giotto.Compiler.Lf.Syntax;
using Giotto.Compiler.Source;
using Giotto.Diagnostics;
using Giotto.Lf;

namespace Giotto.Compiler.Lf.Checking;

/// <summary>The names that one process sees.</summary>
internal sealed class Scope(Process process, Scope? outer, DiagnosticBag diagnostics)
{
    private static readonly Dictionary<string, Entity> Universe = Enumerable.Empty<Entity>()
        .Concat(LfType.Sized.Concat([LfType.Boolean, LfType.Char]).Select(type => new NamedType(type.Name, type)))
        .Concat("ABS ASH ASSERT DEC INC NEW PORTIN PORTOUT".Split(' ').Select(name => new Intrinsic(name)))
        .Append(new NamedValue("TIME", new Constant(LfFacts.Time, LfType.Time, default)))
        .ToDictionary(entity => entity.Name);

    private readonly Dictionary<string, Entity> _names = outer is null ? process.Module.Members : [];

    public static IReadOnlyDictionary<string, LfModule> BuiltinModules { get; } = new[]
    {
        Builtin("Out", "Int Char String Ln".Split(' ').Select(name => new Intrinsic(name) { IsExported = true })),
        Builtin("SYSTEM", Enumerable.Range(0, LfFacts.Lines)
            .Select(Entity (line) => new NamedValue($"Int{line}", new Constant(line + 1, LfType.Interrupt, default)) { IsExported = true })
            .Append(new NamedType("Interrupt", LfType.Interrupt) { IsExported = true })),
    }.ToDictionary(module => module.Name);

    public Process Process { get; } = process;

    public DiagnosticBag Diagnostics { get; } = diagnostics;

    private Dictionary<string, TextSpan> Places { get; } = [];

    private IEnumerable<string> AllNames => _names.Keys.Concat(outer?.AllNames ?? Universe.Keys);

    public void Declare(Entity entity, TextSpan span)
    {
        if (Places.TryGetValue(entity.Name, out var first))
        {
            Diagnostics.Report(span, CommonErrors.DuplicateName(entity.Name, Diagnostics.File.Locate(first.Start).Line, " Rename one."));
            return;
        }

        (_names[entity.Name], Places[entity.Name]) = (entity, span);
    }

    /// <summary>Whether this is a name, with or without a module before it, and not a part of a variable.</summary>
    public bool IsName(ExpressionSyntax syntax) =>
        syntax is WordSyntax { Token.Kind: Parsing.TokenKind.Name }
            || (syntax is FieldSyntax { Owner: WordSyntax owner } && Find(owner.Token.Text) is LfModule);

    /// <returns>Null after reporting that there is no such thing.</returns>
    public Entity? Resolve(ExpressionSyntax syntax, string noun)
    {
        var (module, name) = syntax switch
        {
            FieldSyntax { Owner: WordSyntax owner } field when Find(owner.Token.Text) is LfModule found => (found, field.Name),
            FieldSyntax { Owner: WordSyntax owner } when Find(owner.Token.Text) is null => (null, owner.Token),
            WordSyntax word => ((LfModule?)null, word.Token),
            _ => default,
        };
        var entity = name is null ? null : module is null ? Find(name.Text) : module.Members.TryGetValue(name.Text, out var member) ? member : null;
        Diagnostics.Report(name?.Span ?? syntax.Span, entity switch
        {
            null when name is null => LfErrors.WrongType("a part of a variable", $"a {noun}", ""),
            null when module is null && (BuiltinModules.ContainsKey(name.Text) || syntax is FieldSyntax) =>
                CommonErrors.UnknownName("name", name.Text, "", Diagnostics.Suggest(name.Text, AllNames, "If it is a module, add it to IMPORT.")),
            null when module is null && LfHabits.AdviseOnName(name.Text) is { } advice =>
                CommonErrors.UnknownName(noun, name.Text, "", $" {advice}"),
            null => CommonErrors.UnknownName(noun, name.Text, module is null ? "" : $" in '{module.Name}'", Diagnostics.Suggest(
                name.Text, module?.Members.Values.Where(item => item.IsExported).Select(item => item.Name) ?? AllNames, "Declare it before this.")),
            { IsExported: false } when module is not null => LfErrors.NotExported(name!.Text, module.Name),
            _ => null,
        });
        return module is null || entity?.IsExported == true ? entity : null;
    }

    public Expression Fail(TextSpan span, Problem? problem)
    {
        Diagnostics.Report(span, problem);
        return new Constant(0, LfType.Invalid, span);
    }

    private static LfModule Builtin(string name, IEnumerable<Entity> members)
    {
        var module = new LfModule(name, new SourceFile(name, ""));
        members.ToList().ForEach(member => module.Members.Add(member.Name, member));
        return module;
    }

    private Entity? Find(string name) =>
        _names.TryGetValue(name, out var entity) ? entity : outer is not null ? outer.Find(name) : Universe.TryGetValue(name, out entity) ? entity : null;
}
