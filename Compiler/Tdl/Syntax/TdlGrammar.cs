using Giotto.Compiler.Parsing;
using Giotto.Diagnostics;
using Giotto.ECode;
using Giotto.Text;
using Sprache;
using static Giotto.Compiler.Parsing.Tokens;
using static Giotto.Compiler.Tdl.Syntax.TdlBoundaries;

namespace Giotto.Compiler.Tdl.Syntax;

/// <summary>The productions of TDL, each before those that use it. None is recursive, so no input can nest deeply.</summary>
internal static class TdlGrammar
{
    // It is no keyword: it has its meaning only after a port's name, where no other name can stand.
    private const string Safe = "safe";

    private static readonly Parser<bool> Semicolon = Terminator(at => at.Token.Is("}"));

    private static readonly Parser<Designator> Designator =
        Name.SeparatedBy(Match(token => token.Is("."), Unmentioned)).Select(parts => new Designator(parts));

    private static readonly Parser<ConstSyntax> Number =
        from minus in Match(token => token.Is("-"), Unmentioned).OrNull()
        from digits in Kind(TokenKind.Number, "a number")
        from unit in Name.After(Ahead(IsUnit)).OrNull()
        select (ConstSyntax)new NumberSyntax((minus ?? digits).Span.To((unit ?? digits).Span), minus is not null, digits, unit);

    private static readonly Parser<ConstSyntax> ConstExpr = Number
        .XOr(Word("true").XOr(Word("false")).Select(token => new LiteralSyntax(token.Span, new BooleanValue(token.Text == "true"))))
        .XOr(Kind(TokenKind.String, "a string").Select(token => new LiteralSyntax(token.Span, new StringValue(token.Text[1..^1]))))
        .XOr(Designator.Select(name => new NamedConstSyntax(name)));

    private static readonly Parser<AttributeSyntax> AttributeItem =
        from name in Name.Before(Word("=")).After(Ahead(at => at.Stream[at.Position + 1].Is("="))).OrNull()
        from value in ConstExpr
        select new AttributeSyntax(name, value);

    private static readonly Parser<AttributeSyntax> Attribute = AttributeItem.After(Word("[")).Before(Word("]"));

    private static readonly Parser<IReadOnlyList<AttributeSyntax>> Attributes =
        AttributeItem.SeparatedBy(Word(",")).After(Word("[")).Before(Word("]"));

    private static readonly Parser<bool> Annotation = Match(token => !token.Is("]") && token.Kind != TokenKind.End, Unmentioned)
        .Many().After(Match(token => token.Is("["), Unmentioned)).Before(Word("]")).IsPresent();

    private static readonly Parser<CallSyntax> Call =
        Designator.Then(function => Designator.InParentheses().Select(arguments => new CallSyntax(function, arguments)));

    private static readonly Parser<Token?> Alias = Name.After(Word("as")).OrNull();

    private static readonly Parser<IReadOnlyList<(Token Name, Token? Alias)>> ImportGroup =
        Name.Then(name => Alias.Select(alias => (name, alias))).SeparatedBy(Word(",")).After(Word("{")).Before(Word("}"));

    private static readonly Parser<IEnumerable<Declaration>> Import = Designator.Then(path => ImportGroup
        .Select(group => group.Select(item => new ImportSyntax(item.Alias ?? item.Name, new([.. path.Parts, item.Name]), item.Name.Span)))
        .XOr<IEnumerable<Declaration>>(Alias.Select(alias => new[] { new ImportSyntax(alias ?? path.Parts[^1], path, path.Span) })));

    private static readonly Parser<Declaration> Constant =
        Name.Before(Word("=")).Then(name => ConstExpr.Select(value => new ConstantSyntax(name, value)));

    private static readonly Parser<Declaration> Type =
        Name.Then(name => Designator.After(Word("=")).OrNull().Select(alias => new TypeSyntax(name, alias)));

    private static readonly Parser<Designator?> Uses = Designator.After(Word("uses")).OrNull();

    private static readonly Parser<Declaration> Sensor = Port(PortKind.Sensor)
        .Then(port => Uses.Select(getter => port with { Source = getter }))
        .ThenSafe(Unmentioned)
        .Before(Annotation);

    private static readonly Parser<Declaration> Actuator = InitializedPort(PortKind.Actuator)
        .Then(port => Uses.Select(setter => port with { Setter = setter }))
        .ThenSafe(Unmentioned)
        .Before(Annotation);

    private static readonly Parser<Body<object>> TaskBody = Sections.Of<object>("input", TaskPorts(Port(PortKind.Input)))
        .XOr(Sections.Of<object>("output", TaskPorts(InitializedPort(PortKind.Output))))
        .XOr(Sections.Of<object>("state", TaskPorts(InitializedPort(PortKind.State))))
        .XOr(Sections.Of<object>("uses", Call.Before(Semicolon).Before(Annotation).Select(call => new[] { call })))
        .InBraces(TaskSections, EndsTask);

    private static readonly Parser<Declaration> Task =
        from name in Name
        from attributes in Attributes.OrNull()
        from body in TaskBody
        select new TaskSyntax(
            name, attributes ?? [], [.. body.Items.OfType<PortSyntax>()], [.. body.Items.OfType<CallSyntax>()])
        {
            IsWhole = body.IsWhole,
        };

    private static readonly Parser<CallSyntax?> Guard = Call.After(Word("if")).Before(Word("then")).OrNull();

    private static readonly Parser<AssignmentSyntax> Assignment =
        Designator.Before(Word(":=")).Then(target => Designator.Before(Semicolon).Select(source => new AssignmentSyntax(target, source)));

    private static readonly Parser<IReadOnlyList<AssignmentSyntax>> Arguments = Designator.Select(source => new AssignmentSyntax(null, source))
        .InParentheses().OrNull().Select(arguments => arguments ?? []).Before(Semicolon);

    private static readonly Parser<IReadOnlyList<AssignmentSyntax>> AssignList =
        Assignment.Repeated().After(Word("{")).Before(Word("}")).Before(Word(";").IsPresent()).XOr(Arguments);

    private static readonly Parser<IReadOnlyList<AssignmentSyntax>> UpdateSource =
        Designator.After(Word(":=")).Before(Semicolon).Select(source => new[] { new AssignmentSyntax(null, source) });

    private static readonly Parser<Body<ActivitySyntax>> ModeBody = Sections.Of("task", Activities(ActivityKind.Invocation, AssignList))
        .XOr(Sections.Of("actuator", Activities(ActivityKind.Update, UpdateSource)))
        .XOr(Sections.Of("mode", Activities(ActivityKind.Switch, AssignList)))
        .InBraces(ModeSections, EndsMode);

    private static readonly Parser<Section<Declaration>> Mode =
        from start in Word("start").OrNull()
        from keyword in Word("mode")
        from name in Name
        from period in Attribute
        from body in ModeBody
        select new Section<Declaration>(keyword, [new ModeSyntax(name, start, period, body.Items) { IsWhole = body.IsWhole }]);

    private static readonly Parser<Section<Declaration>> BareSection = Sections
        .Of("import", Declarations(Import).Select(IReadOnlyList<Declaration> (groups) => [.. groups.SelectMany(group => group)]))
        .XOr(Sections.Of("const", Declarations(Constant)))
        .XOr(Sections.Of("type", Declarations(Type)))
        .XOr(Sections.Of("sensor", Declarations(Sensor)))
        .XOr(Sections.Of("actuator", Declarations(Actuator)))
        .XOr(Sections.Of<Declaration>("task", Task.Select(task => new[] { task })))
        .XOr(Mode);

    private static readonly Parser<Section<Declaration>> Section = Word("public").OrNull()
        .Then(mark => mark is null ? BareSection : BareSection.Checked((section, bag) => CheckPublic(mark, section, bag)).Select(MakePublic));

    public static Parser<ModuleSyntax> Module { get; } =
        from name in Designator.After(Word("module"))
        from body in Section.InBraces(ModuleSections, _ => false)
        select new ModuleSyntax(name, body.Items);

    private static Parser<IReadOnlyList<T>> Declarations<T>(Parser<T> item) => item.Before(Semicolon).Until(StartsModuleSection);

    private static Parser<IReadOnlyList<PortSyntax>> TaskPorts(Parser<PortSyntax> port) =>
        port.Before(Semicolon).Until(at => StartsTaskSection(at) || EndsTask(at));

    private static Parser<PortSyntax> Port(PortKind kind) =>
        Designator.Then(type => Name.Select(name => new PortSyntax(name, kind, type))).ThenSafe(Unmentioned);

    private static Parser<PortSyntax> InitializedPort(PortKind kind)
    {
        var (constant, initializer) = (ConstExpr.After(Word(":=")), Designator.After(Word("init")));
        var initialized = Port(kind).Then(port => constant.Select(value => port with { Initial = value })
            .XOr(initializer.Select(function => port with { Source = function }))
            .XOr(Parse.Return(port)));
        return initialized.ThenSafe(kind == PortKind.Actuator ? $"'{Safe}'" : Unmentioned);
    }

    // A safe value is also read where it is wrong, unmentioned, so that the checker can say where it belongs.
    private static Parser<PortSyntax> ThenSafe(this Parser<PortSyntax> before, string description)
    {
        var safeValue = Match(token => token is { Kind: TokenKind.Name, Text: Safe }, description)
            .Then(word => ConstExpr.Select(value => new SafeSyntax(word, value)))
            .OrNull();
        return
            from port in before
            from safe in safeValue
            select safe is null ? port : port with { SafeValues = [.. port.SafeValues, safe] };
    }

    // A name after a number counts as its unit, known or not, unless it looks like the start of what comes next.
    private static bool IsUnit(TokenInput at) => at.Token switch
    {
        { Kind: not TokenKind.Name } => false,
        { Text: "ms" or "us" } => true,
        { StartsLine: true } or { Text: Safe } => false,
        var name => !at.Stream[at.Position + 1].Is("=") && Spelling.Nearest(name.Text, [Safe]) is null,
    };

    private static Parser<IReadOnlyList<ActivitySyntax>> Activities(ActivityKind kind, Parser<IReadOnlyList<AssignmentSyntax>> assignments) => (
        from frequency in Attribute
        from guard in Guard
        from subject in Designator
        from list in assignments
        select new ActivitySyntax(kind, frequency, guard, subject, list)).Until(at => StartsModeSection(at) || EndsMode(at));

    private static void CheckPublic(Token mark, Section<Declaration> section, DiagnosticBag diagnostics)
    {
        if (section.Keyword.Text is "import" or "mode")
        {
            diagnostics.Report(mark.Span, SyntaxErrors.CannotBePublic(section.Keyword.Text == "mode" ? "A mode" : "An import"));
        }
    }

    private static Section<Declaration> MakePublic(Section<Declaration> section) =>
        section with { Items = [.. section.Items.Select(item => item with { IsPublic = true })] };
}
