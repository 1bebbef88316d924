using Giotto.Compiler.Parsing;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.Diagnostics;
using Giotto.ECode;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>A symbol, and the index of the import that led to it, or -1.</summary>
internal sealed record Resolved(Symbol Symbol, int Import);

/// <summary>What a place in the grammar asks a name to be.</summary>
internal sealed record Wanted(string Noun, string WithArticle, Func<Symbol, bool> Accepts)
{
    public static readonly Wanted Constant = new("constant", "a constant", symbol => symbol is ConstantSymbol);
    public static readonly Wanted Type = new("type", "a type", symbol => symbol is TypeSymbol);
    public static readonly Wanted Task = new("task", "a task", symbol => symbol is TaskSymbol);
    public static readonly Wanted Mode = new("mode", "a mode", symbol => symbol is ModeSymbol);
    public static readonly Wanted Actuator = new("actuator", "an actuator", symbol => symbol is PortSymbol { Kind: PortKind.Actuator });
    public static readonly Wanted Output = new("output", "a task's output", symbol => symbol is PortSymbol { Kind: PortKind.Output });
    public static readonly Wanted Source =
        new("sensor or output", "a sensor or a task's output", symbol => symbol is PortSymbol { Kind: PortKind.Sensor or PortKind.Output });

    public static readonly Wanted TaskOrSource = new(
        "task, sensor or output", "a task, a sensor or an output", symbol => Task.Accepts(symbol) || Source.Accepts(symbol));
}

/// <summary>Finds what the designators in one module mean, and reports those that mean nothing or the wrong thing.</summary>
internal sealed class NameResolver(ModuleScope scope, ModuleSyntax syntax, DiagnosticBag diagnostics, Func<string, IEnumerable<string>> cycleTo)
{
    private static readonly Dictionary<string, TypeSymbol> BasicTypes =
        PortType.Basic.ToDictionary(type => type.ToString(), type => new TypeSymbol(type.ToString(), true, type));

    private static readonly Dictionary<string, string> OtherTypeNames = new()
    {
        ["bool"] = "boolean",
        ["real"] = "double",
        ["integer"] = "int",
    };

    public Resolved? Resolve(Designator name, Wanted wanted)
    {
        var symbol = FindFirst(name, wanted);
        var import = (symbol as ImportSymbol)?.Index ?? ECodeModule.None;
        for (var i = 1; i < name.Parts.Count && symbol is not null; i++)
        {
            symbol = FindMember(symbol, name, i, wanted);
        }

        if (symbol is not null && !wanted.Accepts(symbol))
        {
            diagnostics.Report(name.Span, CommonErrors.WrongKind(name.Text, symbol.Description, wanted.WithArticle, Remedy(name, symbol, wanted)));
            return null;
        }

        return symbol is null ? null : new Resolved(symbol, import);
    }

    /// <summary>What <c>name</c> or <c>Import.name</c> is declared as, public or not. It reports nothing.</summary>
    public Symbol? Peek(Designator name)
    {
        scope.Symbols.TryGetValue(name.Parts[0].Text, out var first);
        if (name.Parts.Count == 2 && first is ImportSymbol { Module: { } module })
        {
            return module.Symbols.TryGetValue(name.Parts[1].Text, out var member) ? member : null;
        }

        return name.Parts.Count == 1 ? first : null;
    }

    /// <summary>Resolves a name that must be this module's own, because only its module can <paramref name="action"/>.</summary>
    public T? ResolveOwn<T>(Designator name, Wanted wanted, string action)
        where T : Symbol
    {
        if (name.Parts.Count > 1 && scope.Symbols.TryGetValue(name.Parts[0].Text, out var first) && first is ImportSymbol)
        {
            diagnostics.Report(name.Span, TdlErrors.NotOwn(action, name.Text));
            return null;
        }

        return Resolve(name, wanted)?.Symbol as T;
    }

    /// <summary>Finds a port of a task, among those that <paramref name="noun"/> describes.</summary>
    public PortSymbol? FindPort(TaskSymbol task, Token name, string noun, Func<Symbol, bool> accepts)
    {
        var port = task.Find(name.Text);
        if (port is null && task.IsWhole)
        {
            var names = task.Ports.Where(port => accepts(port)).Select(port => port.Name).ToList();
            var list = names.Count is > 0 and <= 5 ? $"It has {Text.Wording.Quoted(names, "and")}." : "Declare it there.";
            var remedy = diagnostics.Suggest(name.Text, names, list);
            diagnostics.Report(name.Span, CommonErrors.UnknownName(noun, name.Text, $" in task '{task.Name}'", remedy));
        }

        return port;
    }

    private static string Remedy(Designator name, Symbol found, Wanted wanted) => found switch
    {
        TaskSymbol task when task.Ports.FirstOrDefault(port => wanted.Accepts(port)) is { } port => $" Did you mean '{name.Text}.{port.Name}'?",
        ImportSymbol => " Add a dot and one of its names.",
        ConstantSymbol when wanted == Wanted.Source => " Use the constant in the C# function instead.",
        PortSymbol { Kind: PortKind.Actuator } when wanted == Wanted.Source => " Read the output that feeds it.",
        PortSymbol { Kind: PortKind.State } => " Declare it as an output.",
        _ => $" Name {wanted.WithArticle}.",
    };

    // What can stand at a place in a designator: the wanted kind at the end, and what leads to it before.
    private static bool Fits(Symbol symbol, bool isLast, Wanted wanted) => isLast ? wanted.Accepts(symbol) : symbol is ImportSymbol or TaskSymbol;

    private Symbol? FindFirst(Designator name, Wanted wanted)
    {
        var (first, isLast) = (name.Parts[0], name.Parts.Count == 1);
        scope.Symbols.TryGetValue(first.Text, out var symbol);
        if (wanted == Wanted.Type && symbol is not TypeSymbol && isLast && BasicTypes.TryGetValue(first.Text, out var basic))
        {
            return basic;
        }

        if (symbol is not null || scope.SkippedNames.Contains(first.Text) || diagnostics.IsFull)
        {
            return symbol;
        }

        if (syntax.Declarations.FirstOrDefault(declaration => declaration.Name.Text == first.Text) is { } later)
        {
            diagnostics.Report(first.Span, CommonErrors.UsedBeforeDeclaration(first.Text, diagnostics.File.Locate(later.Name.Span.Start).Line));
            return null;
        }

        var noun = isLast ? wanted.Noun : wanted == Wanted.Source ? "task or imported module" : wanted == Wanted.Output ? "task" : "imported module";
        diagnostics.Report(first.Span, CommonErrors.UnknownName(noun, first.Text, "", SuggestFirst(first.Text, isLast, wanted)));
        return null;
    }

    private string SuggestFirst(string name, bool isLast, Wanted wanted)
    {
        if (isLast && wanted == Wanted.Type && OtherTypeNames.TryGetValue(name, out var basic))
        {
            return $" Did you mean '{basic}'?";
        }

        // The name may be right and only lack its task or module.
        var qualified = scope.Symbols.Values.FirstOrDefault(owner => owner switch
        {
            TaskSymbol task => isLast && task.Find(name) is { } port && wanted.Accepts(port),
            ImportSymbol { Module: { } module } => module.Symbols.TryGetValue(name, out var member) && member.IsPublic && Fits(member, isLast, wanted),
            _ => false,
        });
        if (qualified is not null)
        {
            return $" Did you mean '{qualified.Name}.{name}'?";
        }

        var candidates = scope.Symbols.Values.Concat(BasicTypes.Values).Where(symbol => Fits(symbol, isLast, wanted));
        return diagnostics.Suggest(name, candidates.Select(symbol => symbol.Name), isLast ? "Declare it." : "Declare or import it.");
    }

    private Symbol? FindMember(Symbol owner, Designator name, int index, Wanted wanted)
    {
        var part = name.Parts[index];
        switch (owner)
        {
            case ImportSymbol { Module: { IsComplete: false } module }:
                diagnostics.Report(name.Span, TdlErrors.CycleOutsideModes(name.Text, cycleTo(module.Name)));
                return null;
            case ImportSymbol import:
                return import.Module is null ? null : FindPublic(import.Module, part, index == name.Parts.Count - 1, wanted);
            case TaskSymbol task:
                return FindPort(task, part, "output", Wanted.Output.Accepts);
            default:
                var before = name.Parts[index - 1];
                var remedy = $" Remove '.{part.Text}'.";
                diagnostics.Report(before.Span, CommonErrors.WrongKind(before.Text, owner.Description, "a module or a task", remedy));
                return null;
        }
    }

    private Symbol? FindPublic(ModuleScope module, Token name, bool isLast, Wanted wanted)
    {
        if (module.Symbols.TryGetValue(name.Text, out var symbol) && symbol is not (ImportSymbol or ModeSymbol))
        {
            if (symbol.IsPublic)
            {
                return symbol;
            }

            diagnostics.Report(name.Span, TdlErrors.NotPublic(name.Text, module.Name));
        }
        else if (!module.SkippedNames.Contains(name.Text))
        {
            var candidates = module.Symbols.Values.Where(member => member.IsPublic && Fits(member, isLast, wanted));
            var remedy = diagnostics.Suggest(name.Text, candidates.Select(member => member.Name), "Declare it there as 'public'.");
            diagnostics.Report(name.Span, CommonErrors.UnknownName(isLast ? wanted.Noun : "task", name.Text, $" in module '{module.Name}'", remedy));
        }

        return null;
    }
}
