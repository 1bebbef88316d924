using Giotto.Compiler.Parsing;
using Giotto.Diagnostics;
using Giotto.ECode;
using Sprache;
using static Giotto.Compiler.Parsing.Tokens;
using static Giotto.Compiler.Tdl.Syntax.PortGrammar;
using static Giotto.Compiler.Tdl.Syntax.TdlBoundaries;
using static Giotto.Compiler.Tdl.Syntax.ValueGrammar;

namespace Giotto.Compiler.Tdl.Syntax;

/// <summary>The productions of TDL's modules, tasks and modes, each before those that use it.</summary>
internal static class TdlGrammar
{
    private static readonly Parser<bool> Semicolon = Terminator(at => at.Token.Is("}"));

    private static readonly Parser<Designator> Path = ValueGrammar.Designator;

    private static readonly Parser<CallSyntax> Call =
        Path.Then(function => Path.InParentheses().Select(arguments => new CallSyntax(function, arguments)));

    private static readonly Parser<Token?> Alias = Name.After(Word("as")).OrNull();

    private static readonly Parser<IReadOnlyList<(Token Name, Token? Alias)>> ImportGroup = Name
        .Then(name => Alias.Select(alias => (name, alias)))
        .SeparatedBy(Word(",")).After(Word("{")).Before(Word("}"));

    private static readonly Parser<IEnumerable<Declaration>> Import = Path.Then(path => ImportGroup
        .Select(group => group.Select(item =>
            new ImportSyntax(item.Alias ?? item.Name, new([.. path.Parts, item.Name]), item.Name.Span)))
        .XOr<IEnumerable<Declaration>>(
            Alias.Select(alias => new[] { new ImportSyntax(alias ?? path.Parts[^1], path, path.Span) })));

    private static readonly Parser<Declaration> Constant =
        Name.Before(Word("=")).Then(name => Value.Select(value => new ConstantSyntax(name, value)));

    private static readonly Parser<Declaration> Type =
        Name.Then(name => Path.After(Word("=")).OrNull().Select(alias => new TypeSyntax(name, alias)));

    private static readonly Parser<Declaration> Instance =
        from name in Name.Before(Word("="))
        from template in Path
        from arguments in NamedValue.InParentheses().OrNull()
        select new InstanceSyntax(name, template, arguments ?? []);

    private static readonly Parser<Body<object>> TaskBody = Sections.Of<object>("input", TaskPorts(PortKind.Input))
        .XOr(Sections.Of<object>("output", TaskPorts(PortKind.Output)))
        .XOr(Sections.Of<object>("state", TaskPorts(PortKind.State)))
        .XOr(Sections.Of<object>("uses", Call.Before(Semicolon).Before(Annotation).Select(call => new[] { call })))
        .InBraces(EndsTask);

    private static readonly Parser<Declaration> Task =
        from name in Name
        from attributes in Attributes.OrNull()
        from body in TaskBody
        let ports = body.Items.OfType<PortSyntax>().OrderBy(port => port.Kind)
        select new TaskSyntax(name, attributes ?? [], [.. ports], [.. body.Items.OfType<CallSyntax>()])
        {
            IsWhole = body.IsWhole,
        };

    private static readonly Parser<GuardSyntax?> Guard = Condition.After(Word("if")).Before(Word("then")).OrNull();

    private static readonly Parser<AssignmentSyntax> Assignment =
        from target in Path.Before(Word(":="))
        from source in ValueGrammar.Source.Before(Semicolon)
        select new AssignmentSyntax(target, source);

    private static readonly Parser<AssignmentSyntax> Argument =
        ValueGrammar.Source.Select(source => new AssignmentSyntax(null, source));

    private static readonly Parser<IReadOnlyList<AssignmentSyntax>> AssignList = Assignment.Repeated()
        .After(Word("{")).Before(Word("}")).Before(Word(";").IsPresent())
        .XOr(Argument.InParentheses().OrNull().Select(arguments => arguments ?? []).Before(Semicolon));

    private static readonly Parser<IReadOnlyList<AssignmentSyntax>> UpdateSource =
        Argument.After(Word(":=")).Before(Semicolon).Select(source => new[] { source });

    private static readonly Parser<Body<ActivitySyntax>> ModeBody = Sections
        .Of("task", Activities(ActivityKind.Invocation, AssignList))
        .XOr(Sections.Of("actuator", Activities(ActivityKind.Update, UpdateSource)))
        .XOr(Sections.Of("mode", Activities(ActivityKind.Switch, AssignList)))
        .InBraces(EndsMode);

    private static readonly Parser<Section<Declaration>> Mode =
        from start in Word("start").OrNull()
        from keyword in Word("mode")
        from name in Name
        from period in ValueGrammar.Attribute
        from body in ModeBody
        let mode = new ModeSyntax(name, start, period, body.Items) { IsWhole = body.IsWhole }
        select new Section<Declaration>(keyword, [mode]);

    private static readonly Parser<Section<Declaration>> BareSection = Sections.Of("import", Groups(Import))
        .XOr(Sections.Of(PlainWord("parameter", "'parameter'"), Groups(Ports(PortKind.Parameter))))
        .XOr(Sections.Of("input", Groups(Ports(PortKind.TemplateInput))))
        .XOr(Sections.Of("const", Declarations(Constant)))
        .XOr(Sections.Of("type", Declarations(Type)))
        .XOr(Sections.Of("sensor", Groups(Ports(PortKind.Sensor))))
        .XOr(Sections.Of("actuator", Groups(Ports(PortKind.Actuator))))
        .XOr(Sections.Of<Declaration>("task", Task.Select(task => new[] { task })))
        .XOr(Sections.Of(PlainWord("instance", "'instance'"), Declarations(Instance)))
        .XOr(Mode);

    private static readonly Parser<Section<Declaration>> Section = Word("public").OrNull().Then(mark => mark is null
        ? BareSection
        : BareSection.Checked((section, bag) => CheckPublic(mark, section, bag)).Select(MakePublic));

    public static Parser<ModuleSyntax> Module { get; } =
        from keyword in Word("module").XOr(PlainWord("template", "'template'"))
        from name in Path
        from body in Section.InBraces(_ => false)
        select new ModuleSyntax(name, body.Items) { IsTemplate = keyword.Text == "template" };

    private static Parser<IReadOnlyList<T>> Declarations<T>(Parser<T> item) =>
        item.Before(Semicolon).Until(StartsModuleSection);

    private static Parser<IReadOnlyList<Declaration>> Groups(Parser<IEnumerable<Declaration>> group) =>
        Declarations(group).Select(IReadOnlyList<Declaration> (groups) => [.. groups.SelectMany(items => items)]);

    private static Parser<IReadOnlyList<PortSyntax>> TaskPorts(PortKind kind) => Ports(kind)
        .Before(Semicolon)
        .Until(at => StartsTaskSection(at) || EndsTask(at))
        .Select(IReadOnlyList<PortSyntax> (groups) => [.. groups.SelectMany(ports => ports)]);

    private static Parser<IReadOnlyList<ActivitySyntax>> Activities(
        ActivityKind kind, Parser<IReadOnlyList<AssignmentSyntax>> assignments)
    {
        var activity =
            from attributes in Attributes
            from guard in Guard
            from subject in Path
            from list in assignments
            select new ActivitySyntax(kind, attributes, guard, subject, list);
        return activity.Until(at => StartsModeSection(at) || EndsMode(at));
    }

    private static void CheckPublic(Token mark, Section<Declaration> section, DiagnosticBag diagnostics)
    {
        var word = section.Keyword.Text;
        if (word is "import" or "mode" or "parameter" or "input" or "instance")
        {
            diagnostics.Report(mark.Span, SyntaxErrors.CannotBePublic($"{(word[0] == 'i' ? "An" : "A")} {word}"));
        }
    }

    private static Section<Declaration> MakePublic(Section<Declaration> section) =>
        section with { Items = [.. section.Items.Select(item => item with { IsPublic = true })] };
}
