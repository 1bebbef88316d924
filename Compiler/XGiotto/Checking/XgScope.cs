using Giotto.Compiler.Parsing;
using Giotto.Compiler.XGiotto.Syntax;
using Giotto.Diagnostics;
using Giotto.XCode;

namespace Giotto.Compiler.XGiotto.Checking;

/// <summary>The names of a program. A name whose declaration had an error is known, and resolves to null without another.</summary>
internal sealed class XgScope
{
    private readonly Dictionary<string, Entity?> _declared = [];
    private readonly Dictionary<string, Entity> _predefined = [];
    private readonly ILookup<string, DeclarationSyntax> _syntax;
    private readonly ISet<string> _skipped;

    public XgScope(ProgramSyntax program, ISet<string> skipped, DiagnosticBag diagnostics)
    {
        (_syntax, _skipped, Diagnostics) = (program.Declarations.ToLookup(item => item.Name.Text), skipped, diagnostics);
        var spelling = program.Dialect == Dialect.Timings ? 0 : 1;
        DataType Basic(XKind kind, int size, params string[] names) =>
            Predefine(new DataType((int)kind, new XType(names[spelling], kind, size), size, 0), names);

        Types = [Basic(XKind.Integer, 4, "INTEGER", "int"), Basic(XKind.Real, 4, "REAL", "real"), Basic(XKind.Boolean, 1, "BOOLEAN", "bool")];
        Time = Predefine(new Variable(spelling == 0 ? "TIME" : "time", Integer, Storage.Event, 0, XModule.Time), "TIME", "time");
        Predefine(new ConstantEntity("true", new Literal(Boolean, 1)), "TRUE", "true");
        Predefine(new ConstantEntity("false", new Literal(Boolean, 0)), "FALSE", "false");
    }

    public DiagnosticBag Diagnostics { get; }

    public List<DataType> Types { get; }

    public List<ExternalFunction> Functions { get; } = [];

    public DataType Integer => Types[(int)XKind.Integer];

    public DataType Real => Types[(int)XKind.Real];

    public DataType Boolean => Types[(int)XKind.Boolean];

    public Variable Time { get; }

    /// <summary>Names that hide the program's: those of the task or the named block that is being checked.</summary>
    public IReadOnlyDictionary<string, Entity?> Inner { get; set; } = new Dictionary<string, Entity?>();

    public void Declare(Token name, Entity? entity)
    {
        if (!_declared.ContainsKey(name.Text))
        {
            _declared.Add(name.Text, entity);
        }
    }

    public bool IsKnown(string name) => Inner.ContainsKey(name) || _syntax.Contains(name) || _predefined.ContainsKey(name);

    /// <summary>What a name means, without a report if it means nothing.</summary>
    public Entity? Peek(string name) =>
        Inner.TryGetValue(name, out var entity) || _declared.TryGetValue(name, out entity) ? entity
        : !_syntax.Contains(name) && _predefined.TryGetValue(name, out var predefined) ? predefined
        : null;

    /// <summary>What a name means, if that is <paramref name="wanted"/>, which begins with its article.</summary>
    public T? Find<T>(Token name, string wanted, Func<T, bool>? accepts = null)
        where T : Entity
    {
        bool Fits(Entity? entity) => entity is T typed && accepts?.Invoke(typed) != false;

        var found = Peek(name.Text);
        if (Fits(found))
        {
            return (T)found!;
        }

        if (found is not null)
        {
            Diagnostics.Report(name.Span, CommonErrors.WrongKind(name.Text, found.Description, wanted, $" Name {wanted}."));
        }
        else if (_syntax[name.Text].FirstOrDefault() is { } later && !_declared.ContainsKey(name.Text) && !Inner.ContainsKey(name.Text))
        {
            Diagnostics.Report(name.Span, CommonErrors.UsedBeforeDeclaration(name.Text, Diagnostics.File.Locate(later.Name.Span.Start).Line));
        }
        else if (!IsKnown(name.Text) && !_skipped.Contains(name.Text))
        {
            var candidates = Inner.Concat(_declared).Where(entry => Fits(entry.Value)).Select(entry => entry.Key)
                .Concat(_predefined.Values.Where(Fits).Select(entity => entity.Name));
            var remedy = XgHabits.AdviseOnName(name.Text) is { } advice
                ? $" {advice}"
                : Diagnostics.Suggest(name.Text, candidates, "Declare it.");
            Diagnostics.Report(name.Span, CommonErrors.UnknownName(wanted[(wanted.IndexOf(' ') + 1)..], name.Text, "", remedy));
        }

        return null;
    }

    public DataType? FindType(Token name) => Find<DataType>(name, "a type");

    public Variable? FindEvent(Token name) => Find<Variable>(name, "an event", variable => variable.Storage == Storage.Event);

    public void ReportDuplicates(IEnumerable<Token> names)
    {
        foreach (var group in names.OrderBy(name => name.Span.Start).GroupBy(name => name.Text))
        {
            foreach (var again in group.Skip(1))
            {
                var line = Diagnostics.File.Locate(group.First().Span.Start).Line;
                Diagnostics.Report(again.Span, CommonErrors.DuplicateName(group.Key, line, " Rename one of them."));
            }
        }
    }

    // The dialects share types and expressions, so each knows both spellings.
    private T Predefine<T>(T entity, params string[] names)
        where T : Entity
    {
        Array.ForEach(names, name => _predefined.Add(name, entity));
        return entity;
    }
}
