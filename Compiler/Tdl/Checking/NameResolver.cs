using Giotto.Compiler.Parsing;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.Diagnostics;
using Giotto.ECode;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>A symbol, and the index of the import or the instance that led to it, or -1.</summary>
internal sealed record Resolved(Symbol Symbol, int Import);

/// <summary>Finds what the designators in one module mean, and reports those that mean nothing or the wrong thing.</summary>
internal sealed class NameResolver(ModuleScope scope, ModuleSyntax syntax, DiagnosticBag diagnostics, Func<string, IEnumerable<string>> cycleTo)
{
    private static readonly Dictionary<string, TypeSymbol> BasicTypes =
        PortType.Basic.ToDictionary(type => type.ToString(), type => new TypeSymbol(type.ToString(), true, type));

    /// <summary>Where each member of an enum and each C# type is first named, for the errors of binding.</summary>
    public Dictionary<object, TextSpan> CSharpNames { get; } = [];

    /// <summary>The type after the <c>=</c> of a type's declaration. A path that is none of TDL is one of C#.</summary>
    public PortType? ResolveAlias(Designator name)
    {
        // A lone word in lower case is more likely a slip for a basic type.
        var first = name.Parts[0].Text;
        var isCSharp = (name.Parts.Count > 1 || char.IsUpper(first[0]))
            && !scope.SkippedNames.Contains(first)
            && !syntax.Declarations.Any(item => item is ImportSyntax or TypeSyntax && item.Name.Text == first);
        return isCSharp
            ? Note(new PortType(ValueKind.Opaque, "", name.Text), name.Span)
            : (Resolve(name, Wanted.Type)?.Symbol as TypeSymbol)?.Type;
    }

    public Resolved? Resolve(Designator name, Wanted wanted)
    {
        var symbol = scope.Means(name.Parts[0].Span, FindFirst(name, wanted));
        var import = (symbol as ImportSymbol)?.Index ?? (symbol as InstanceSymbol)?.Index ?? ECodeModule.None;
        for (var i = 1; i < name.Parts.Count && symbol is not null; i++)
        {
            symbol = scope.Means(name.Parts[i].Span, FindMember(symbol, name, i, wanted));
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
        if (name.Parts.Count > 1
            && scope.Symbols.TryGetValue(name.Parts[0].Text, out var first)
            && first is ImportSymbol or InstanceSymbol)
        {
            diagnostics.Report(name.Span, TdlErrors.NotOwn(action, name.Text));
            return null;
        }

        return Resolve(name, wanted)?.Symbol as T;
    }

    /// <summary>Finds a port of a task, among those that <paramref name="noun"/> describes.</summary>
    public PortSymbol? FindPort(TaskSymbol task, Token name, string noun, Func<Symbol, bool> accepts)
    {
        var port = scope.Means(name.Span, task.Find(name.Text));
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
        ImportSymbol or InstanceSymbol => " Add a dot and one of its names.",
        PortSymbol { Kind: PortKind.Parameter } when wanted == Wanted.Constant => " Use the parameter where it is needed.",
        PortSymbol { Kind: PortKind.Actuator } when wanted == Wanted.Source => " Read the output that feeds it.",
        PortSymbol { Kind: PortKind.State } => " Declare it as an output.",
        _ => $" Name {wanted.WithArticle}.",
    };

    // What can stand at a place in a designator: the wanted kind at the end, and what leads to it before.
    private static bool Fits(Symbol symbol, bool isLast, Wanted wanted) => isLast
        ? wanted.Accepts(symbol)
        : symbol is ImportSymbol or TaskSymbol or InstanceSymbol or TypeSymbol { Type.Kind: ValueKind.Opaque };

    private T Note<T>(T name, TextSpan span)
        where T : notnull
    {
        CSharpNames[name] = CSharpNames.TryGetValue(name, out var first) ? first : span;
        return name;
    }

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
            diagnostics.Report(first.Span, NotYetKnown(later, first, wanted));
            return null;
        }

        var noun = isLast ? wanted.Noun : wanted.Qualifier;
        diagnostics.Report(first.Span, CommonErrors.UnknownName(noun, first.Text, "", SuggestFirst(first.Text, isLast, wanted)));
        return null;
    }

    // Types are checked first and constants next, so a declaration above the use may still be to come.
    private Problem NotYetKnown(Declaration later, Token use, Wanted wanted) => later switch
    {
        PortSyntax { Kind: PortKind.Parameter } when wanted == Wanted.Constant =>
            CommonErrors.WrongKind(use.Text, "a parameter", "a constant", " Use the parameter where it is needed."),
        ConstantSyntax when wanted == Wanted.Type =>
            CommonErrors.WrongKind(use.Text, "a constant", "a type", " Name a type."),
        _ => CommonErrors.UsedBeforeDeclaration(use.Text, diagnostics.File.Locate(later.Name.Span.Start).Line),
    };

    private string SuggestFirst(string name, bool isLast, Wanted wanted)
    {
        if (isLast && (wanted == Wanted.Type ? NameAdvice.ForType(name) : NameAdvice.ForValue(name)) is { } advice)
        {
            return $" {advice}";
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
        var otherwise = wanted == Wanted.Template ? $"Add 'import {name};'."
            : isLast && wanted == Wanted.Type ? $"If it is a C# struct or enum, declare 'type {name};'."
            : isLast ? "Declare it."
            : "Declare or import it.";
        return diagnostics.Suggest(name, candidates.Select(symbol => symbol.Name), otherwise);
    }

    private Symbol? FindMember(Symbol owner, Designator name, int index, Wanted wanted)
    {
        var part = name.Parts[index];
        var isLast = index == name.Parts.Count - 1;
        switch (owner)
        {
            case ImportSymbol { Module: { IsComplete: false } module }:
                diagnostics.Report(name.Span, TdlErrors.CycleOutsideModes(name.Text, cycleTo(module.Name)));
                return null;
            case ImportSymbol { Module: { IsTemplate: true } template }
                when template.Symbols.TryGetValue(part.Text, out var member) && member is PortSymbol or TaskSymbol:
                diagnostics.Report(name.Span, InstanceErrors.PortOfTemplate(part.Text, template.Name));
                return null;
            case ImportSymbol import:
                return import.Module is null ? null : FindPublic(import.Module, part, isLast, wanted);
            case InstanceSymbol instance:
                return instance.Template?.Module is { } own ? FindPublic(own, part, isLast, wanted) : null;
            case TaskSymbol task:
                var noun = wanted == Wanted.Assignable ? "output or state port" : "output";
                return FindPort(task, part, noun, wanted.Accepts);
            case TypeSymbol { Type: null }:
                return null;
            case TypeSymbol { Type: { Kind: ValueKind.Opaque } type }:
                return new ConstantSymbol(part.Text, true, Note(new MemberValue(type, part.Text), name.Span));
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

            var canBePublic = symbol is not (InstanceSymbol or PortSymbol { Kind: >= PortKind.Parameter });
            diagnostics.Report(name.Span, canBePublic
                ? TdlErrors.NotPublic(name.Text, module.Name)
                : InstanceErrors.NeverPublic(name.Text, symbol.Description, module.Name));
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
