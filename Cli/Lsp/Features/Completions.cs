using Giotto.Compiler.Parsing;
using Giotto.Compiler.Tdl.Checking;
using Giotto.Compiler.Tdl.Formatting;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.ECode;
using Giotto.Generators;
using Giotto.Generators.Binding;
using Microsoft.CodeAnalysis;

namespace Giotto.Cli.Lsp.Features;

/// <summary>The words that can stand at a place in TDL. The editor narrows them down to what has been typed.</summary>
internal sealed class Completions(Cursor cursor, CompletionSite site, CSharpProjects csharp)
{
    private static readonly Wanted Fixed = Wanted.Constant with
    {
        Accepts = symbol => symbol is ConstantSymbol or PortSymbol { Kind: PortKind.Parameter },
    };

    private readonly ModuleScope _scope = cursor.Unit?.Scope ?? new ModuleScope("", new HashSet<string>());

    private TaskSymbol? Task => _scope.Symbols.GetValueOrDefault(site.Owner) as TaskSymbol;

    public static List<CompletionItem> At(Cursor cursor, CSharpProjects csharp) =>
        CompletionSite.At(cursor.Source, cursor.Offset) is { } site
            ? [.. new Completions(cursor, site, csharp).Find().DistinctBy(item => item.Label)]
            : [];

    private static CompletionItem ItemFor(Symbol symbol) => new(
        symbol.Name,
        symbol switch
        {
            PortSymbol => CompletionKind.Property,
            ConstantSymbol => CompletionKind.Constant,
            TypeSymbol => CompletionKind.Struct,
            TaskSymbol => CompletionKind.Function,
            InstanceSymbol => CompletionKind.Variable,
            ModeSymbol => CompletionKind.Class,
            _ => CompletionKind.Module,
        },
        Descriptions.Of(symbol, symbol.Name));

    private static IEnumerable<Symbol> MembersOf(Symbol? owner)
    {
        static IEnumerable<Symbol> Public(ModuleScope? module) => module?.Symbols.Values.Where(symbol => symbol.IsPublic) ?? [];

        return owner switch
        {
            TaskSymbol task => task.Ports,
            ImportSymbol { Module.IsTemplate: true } template =>
                Public(template.Module).Where(symbol => symbol is ConstantSymbol or TypeSymbol),
            ImportSymbol import => Public(import.Module),
            InstanceSymbol instance => Public(instance.Template?.Module),
            _ => [],
        };
    }

    private static bool TakesMembers(Wanted wanted) => wanted.Accepts(new ConstantSymbol("", false, null));

    // Whether a symbol is what is wanted, or has such a member.
    private static bool LeadsTo(Symbol symbol, Wanted wanted) => wanted.Accepts(symbol)
        || (symbol is TypeSymbol { Type.Kind: ValueKind.Opaque } && TakesMembers(wanted))
        || MembersOf(symbol).Any(member => LeadsTo(member, wanted));

    private IEnumerable<CompletionItem> Find() => site.Block switch
    {
        BlockKind.File => site.Item.Count == 0 && cursor.Unit is null ? Words("module", "template") : [],
        BlockKind.Module => InModule(),
        BlockKind.Task => InTask(),
        BlockKind.Mode => InMode(),
        _ when site.Has(":=") => Values(Wanted.Source),
        _ when site.OuterSection == "task" => Task?.PortsOf(PortKind.Input).Select(ItemFor) ?? [],
        _ => Own(Wanted.Assignable),
    };

    private IEnumerable<CompletionItem> InModule()
    {
        var sections = site is { Item: [], FollowsKeyword: false } ? Words([.. TdlBoundaries.ModuleSections, "public", "start"]) : [];
        return site.Section switch
        {
            "public" => Words("const", "type", "sensor", "actuator", "task"),
            "start" => Words("mode"),
            "task" => site.IsInside("[", "]") ? Attributes("wcet", "overrun", "exception") : [],
            "mode" => site.IsInside("[", "]") ? Attributes("period") : [],
            "import" => site.Item.Count == 0 ? [.. Modules(), .. sections] : [],
            "const" => site.Last == "=" ? Values(Wanted.Constant) : sections,
            "type" => site.Last == "=" ? Types() : sections,
            "instance" => [.. InInstance(), .. sections],
            "" => sections,
            _ => [.. InPorts(), .. sections],
        };
    }

    private IEnumerable<CompletionItem> InTask() => (site.Section, site.Item.Count) switch
    {
        ("uses", _) when site.IsInside("(", ")") => Task?.Ports.Select(ItemFor) ?? [],
        ("uses", 0) when site.FollowsKeyword => Functions(_ => true),
        ("uses" or "", 0) => Words(TdlBoundaries.TaskSections),
        ("uses" or "", _) => [],
        (_, 0) => [.. Types(), .. Words(TdlBoundaries.TaskSections)],
        _ => InPorts(),
    };

    private IEnumerable<CompletionItem> InPorts()
    {
        var isNamed = site.Item is [.., not { Text: "." }, { Kind: not TokenKind.Symbol } or { Text: ")" }];
        return site.Last switch
        {
            "" => Types(),
            "uses" or "init" =>
                Functions(method => method.ReturnsVoid == (site.Section == "actuator" && site.Last == "uses") || site.Section == "sensor"),
            ":=" or "=" or ValueGrammar.Safe => Values(Fixed),
            _ when !isNamed => [],
            _ => site.Section switch
            {
                "sensor" => Words("uses"),
                "actuator" => Words("init", ValueGrammar.Safe, "uses"),
                "output" or "state" => Words("init"),
                _ => [],
            },
        };
    }

    private IEnumerable<CompletionItem> InInstance()
    {
        if (!site.IsInside("(", ")"))
        {
            var templates = _scope.Symbols.Values.Where(symbol => symbol is ImportSymbol { Module.IsTemplate: true });
            return site.Last == "=" ? templates.Select(ItemFor) : [];
        }

        var template = (_scope.Symbols.GetValueOrDefault(site.Item.ElementAtOrDefault(2)?.Text ?? "") as ImportSymbol)?.Module;
        List<PortSymbol> ports = template is null ? [] : [.. Descriptions.ArgumentsOf(template)];
        var given = site.Item.Zip(site.Item.Skip(1)).Skip(1).Where(pair => pair.Second.Is("=")).Select(pair => pair.First.Text).ToList();
        return site.Last switch
        {
            "(" or "," => ports.Where(port => !given.Contains(port.Name)).Select(ItemFor),
            "=" =>
                Values(ports.Exists(port => port.Name == given.LastOrDefault() && port.Kind == PortKind.Parameter) ? Fixed : Wanted.Source),
            _ => [],
        };
    }

    private IEnumerable<CompletionItem> InMode()
    {
        if (site.IsInside("[", "]"))
        {
            return site.Section switch
            {
                "task" => Attributes("freq", "offset", "let", "background"),
                "mode" => Attributes("freq", "offset", "abort"),
                _ => Attributes("freq", "offset"),
            };
        }

        var subject = site.Section switch { "task" => Wanted.Task, "actuator" => Wanted.Actuator, _ => Wanted.Mode };
        var subjects = Own(subject)
            .Where(item => item.Label != site.Owner && (subject == Wanted.Task || item.Kind != CompletionKind.Function));
        var isInGuard = site.Has("if") && !site.Has("then");
        var endsValue =
            site.Item is [.., { Kind: TokenKind.Name or TokenKind.Number or TokenKind.String } or { Text: ")" or "true" or "false" }];
        return site.Last switch
        {
            "" => Words(TdlBoundaries.ModeSections),
            "]" => [.. subjects, .. Words("if")],
            "then" => subjects,
            _ when endsValue => isInGuard && !site.IsInside("(", ")") ? Words("then") : [],
            "(" when site.Item is [.., { Text: "overrun" or "exception" }, _] => Own(Wanted.Task),
            _ when isInGuard => [.. Values(Wanted.Source), .. Words("overrun", "exception"), .. Functions(ReturnsTruth)],
            _ => Values(Wanted.Source),
        };
    }

    private static bool ReturnsTruth(IMethodSymbol method) => method.ReturnType.Name == nameof(Boolean);

    private IEnumerable<CompletionItem> Attributes(params string[] names) => site.Item switch
    {
        [.., { Text: "overrun" }, { Text: "=" }] => Words("wait", "skip", "stop"),
        [.., { Text: "exception" }, { Text: "=" }] => Words("skip", "stop"),
        [.., { Text: "=" }] => Names(Fixed with { Accepts = symbol => Fixed.Accepts(symbol) && IsWhole(symbol) }),
        [.., { Text: "[" or "," }] => Words([.. names.Except(site.Item.Select(token => token.Text))]),
        _ => [],
    };

    private static bool IsWhole(Symbol symbol) =>
        symbol is ConstantSymbol { Value: IntegerValue } or PortSymbol { Type.Kind: >= ValueKind.Byte and <= ValueKind.Long };

    private IEnumerable<CompletionItem> Words(params string[] words) =>
        site.Qualifier.Count > 0 ? [] : words.Select(word => new CompletionItem(word, CompletionKind.Keyword));

    private IEnumerable<CompletionItem> Types() => [.. Words([.. PortType.Basic.Select(type => $"{type}")]), .. Names(Wanted.Type)];

    private IEnumerable<CompletionItem> Values(Wanted wanted) => [.. Names(wanted), .. Words("true", "false")];

    // Only a module itself invokes its tasks, and sets its ports.
    private IEnumerable<CompletionItem> Own(Wanted wanted) =>
        Names(wanted).Where(item => item.Kind is not (CompletionKind.Module or CompletionKind.Variable));

    private IEnumerable<CompletionItem> Names(Wanted wanted)
    {
        Symbol? owner = null;
        IEnumerable<Symbol> symbols = _scope.Symbols.Values;
        foreach (var name in site.Qualifier)
        {
            owner = symbols.FirstOrDefault(symbol => symbol.Name == name);
            symbols = MembersOf(owner);
        }

        if (owner is TypeSymbol { Type: { Kind: ValueKind.Opaque } type } && TakesMembers(wanted))
        {
            var found = csharp.CodeOf(cursor.Project, type.IsCSharpName ? _scope.Name : type.Module).Class.FindType(type.Name);
            return found?.TypeKind == TypeKind.Enum
                ? found.MemberNames.Select(name => new CompletionItem(name, CompletionKind.EnumMember))
                : [];
        }

        return symbols.Where(symbol => LeadsTo(symbol, wanted)).Select(ItemFor);
    }

    private IEnumerable<CompletionItem> Modules()
    {
        var compiler = cursor.Project.Quick;
        var prefix = string.Concat(site.Qualifier.Select(name => name + "."));
        return compiler.Units.Select(unit => unit.Scope.Name).Concat(compiler.References.TdlCode.Select(code => code.Name))
            .Where(name => name != _scope.Name && name.StartsWith(prefix, StringComparison.Ordinal))
            .Select(name => new CompletionItem(name[prefix.Length..], CompletionKind.Module));
    }

    // TDL's habit is a small first letter, which binds to the same method.
    private IEnumerable<CompletionItem> Functions(Func<IMethodSymbol, bool> fits)
    {
        var home = csharp.CodeOf(cursor.Project, _scope.Name).Class;
        var owner = site.Qualifier.Count == 0 ? home.Symbol : home.FindType(string.Join('.', site.Qualifier));
        return
            from method in owner.WithBases().SelectMany(type => type.GetMembers()).OfType<IMethodSymbol>()
            where method.MethodKind == MethodKind.Ordinary && !method.IsImplicitlyDeclared && fits(method)
            let small = char.ToLowerInvariant(method.Name[0]) + method.Name[1..]
            let binds = CSharpNames.Pascal(small) == method.Name && !TdlLexer.Keywords.Contains(small)
            select new CompletionItem(
                binds ? small : method.Name, CompletionKind.Method, method.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat));
    }
}
