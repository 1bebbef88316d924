using Giotto.ECode;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>What a place in the grammar asks a name to be.</summary>
internal sealed record Wanted(string Noun, string WithArticle, Func<Symbol, bool> Accepts)
{
    public static readonly Wanted Constant = new("constant", "a constant", symbol => symbol is ConstantSymbol);

    public static readonly Wanted Type = new("type", "a type", symbol => symbol is TypeSymbol);

    public static readonly Wanted Task = new("task", "a task", symbol => symbol is TaskSymbol);

    public static readonly Wanted Mode = new("mode", "a mode", symbol => symbol is ModeSymbol);

    public static readonly Wanted Template = new("template", "a template", symbol => symbol is ImportSymbol);

    public static readonly Wanted Actuator =
        new("actuator", "an actuator", symbol => symbol is PortSymbol { Kind: PortKind.Actuator });

    public static readonly Wanted Assignable = new(
        "actuator, output or state port",
        "an actuator, an output or a state port",
        symbol => symbol is PortSymbol { Kind: PortKind.Actuator or PortKind.Output or PortKind.State });

    public static readonly Wanted Source = new(
        "port or constant",
        "a sensor, a task's output or a value",
        symbol => symbol is ConstantSymbol
            or PortSymbol { Kind: not (PortKind.Actuator or PortKind.Input or PortKind.State) });

    public static readonly Wanted TaskOrSource = new(
        "task, sensor or output",
        "a task, a sensor or an output",
        symbol => Task.Accepts(symbol) || Source.Accepts(symbol));

    /// <summary>What can stand before the dot in such a name, for messages.</summary>
    public string Qualifier =>
        this == Source ? "task, instance, type or imported module"
        : this == Constant ? "type or imported module"
        : this == Assignable ? "task"
        : "imported module";
}
