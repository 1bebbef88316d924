using Giotto.Compiler.Tdl.Checking;
using Giotto.ECode;
using Giotto.Text;

namespace Giotto.Cli.Lsp.Features;

/// <summary>Symbols in the words of TDL, on one line.</summary>
internal static class Descriptions
{
    public static string Of(Symbol symbol, string name) => symbol switch
    {
        PortSymbol port => $"{KeywordOf(port.Kind)} {TypeOf(port)} {name}{(port.Default is { } value ? $" = {value}" : "")}",
        ConstantSymbol { Value: { } value } => $"const {name} = {value}",
        ConstantSymbol => $"const {name}",
        TypeSymbol { Type: { } type } when $"{type}" != name => $"type {name} = {type}",
        TypeSymbol => $"type {name}",
        TaskSymbol task => $"task {name}({List(task.PortsOf(PortKind.Input))})"
            + (task.Wcet >= 0 ? $" [wcet={Wording.Time(task.Wcet).Replace(" ", "", StringComparison.Ordinal)}]" : ""),
        InstanceSymbol instance => $"instance {name} = {instance.Template?.Module?.Name ?? "?"}",
        ImportSymbol { Module: { IsTemplate: true } template } => $"template {template.Name}({List(ArgumentsOf(template))})",
        ImportSymbol import => $"module {import.Module?.Name ?? name}",
        _ => $"mode {name}",
    };

    public static string KeywordOf(PortKind kind) => kind == PortKind.TemplateInput ? "input" : $"{kind}".ToLowerInvariant();

    /// <summary>What an instance of a template may be given.</summary>
    public static IEnumerable<PortSymbol> ArgumentsOf(ModuleScope template) =>
        template.Symbols.Values.OfType<PortSymbol>().Where(port => port.Kind is PortKind.Parameter or PortKind.TemplateInput);

    private static string TypeOf(PortSymbol port) => port.Type?.ToString() ?? "?";

    private static string List(IEnumerable<PortSymbol> ports) => string.Join(", ", ports.Select(port => $"{TypeOf(port)} {port.Name}"));
}
