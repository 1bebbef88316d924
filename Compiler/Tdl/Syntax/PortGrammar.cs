using Giotto.Compiler.Parsing;
using Giotto.ECode;
using Sprache;
using static Giotto.Compiler.Parsing.Tokens;
using static Giotto.Compiler.Tdl.Syntax.ValueGrammar;

namespace Giotto.Compiler.Tdl.Syntax;

/// <summary>The declarations of ports: a type, and then one or more names, each with what its kind may have.</summary>
internal static class PortGrammar
{
    public static readonly Parser<bool> Annotation =
        Match(token => !token.Is("]") && token.Kind != TokenKind.End, Unmentioned)
            .Many().After(Quiet("[")).Before(Word("]")).IsPresent();

    private static readonly Parser<Designator?> Uses = ValueGrammar.Designator.After(Word("uses")).OrNull();

    public static Parser<IReadOnlyList<PortSyntax>> Ports(PortKind kind)
    {
        // The type is not known here yet, and each port gets it afterwards.
        var named = Name.Select(name => new PortSyntax(name, kind, null!)).ThenSafe(Unmentioned);
        var port = kind switch
        {
            PortKind.Sensor => named.ThenUses((sensor, getter) => sensor with { Source = getter }),
            PortKind.Actuator => named.ThenInitial().ThenSafe($"'{Safe}'")
                .ThenUses((actuator, setter) => actuator with { Setter = setter }),
            PortKind.Output or PortKind.State => named.ThenInitial().ThenSafe(Unmentioned),
            PortKind.Parameter => named.ThenDefault(),
            _ => named,
        };
        var list = port.SeparatedBy(Quiet(","));
        return
            from type in ValueGrammar.Designator
            from ports in list
            select (IReadOnlyList<PortSyntax>)[.. ports.Select(item => item with { Type = type })];
    }

    private static Parser<PortSyntax> ThenUses(
        this Parser<PortSyntax> before, Func<PortSyntax, Designator?, PortSyntax> add) =>
        before.Then(port => Uses.Select(function => add(port, function))).ThenSafe(Unmentioned).Before(Annotation);

    private static Parser<PortSyntax> ThenInitial(this Parser<PortSyntax> before)
    {
        var constant = Value.After(Word(":="));
        var initializer = ValueGrammar.Designator.After(Word("init"));
        return before.Then(port => constant.Select(value => port with { Initial = value })
            .XOr(initializer.Select(function => port with { Source = function }))
            .XOr(Parse.Return(port)));
    }

    private static Parser<PortSyntax> ThenDefault(this Parser<PortSyntax> before)
    {
        var defaultValue = Value.After(Word("=")).OrNull();
        return before.Then(port => defaultValue.Select(value => port with { Initial = value }));
    }

    // A safe value is also read where it is wrong, unmentioned, so that the checker can say where it belongs.
    private static Parser<PortSyntax> ThenSafe(this Parser<PortSyntax> before, string description)
    {
        var safeValue = PlainWord(Safe, description)
            .Then(word => Value.Select(value => new SafeSyntax(word, value)))
            .OrNull();
        return
            from port in before
            from safe in safeValue
            select safe is null ? port : port with { SafeValues = [.. port.SafeValues, safe] };
    }
}
