using Giotto.ECode;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>A declared name. A null value or type means that its declaration had an error, which is already reported.</summary>
internal abstract record Symbol(string Name, bool IsPublic)
{
    /// <summary>What it is, with an article, for messages.</summary>
    public abstract string Description { get; }
}

internal sealed record ImportSymbol(string Name, int Index, ModuleScope? Module) : Symbol(Name, false)
{
    public override string Description => "a module";
}

internal sealed record ConstantSymbol(string Name, bool IsPublic, ConstValue? Value) : Symbol(Name, IsPublic)
{
    public override string Description => "a constant";
}

internal sealed record TypeSymbol(string Name, bool IsPublic, PortType? Type) : Symbol(Name, IsPublic)
{
    public override string Description => "a type";
}

internal sealed record PortSymbol(string Name, bool IsPublic, int Id, PortKind Kind, PortType? Type) : Symbol(Name, IsPublic)
{
    public override string Description => Kind switch
    {
        PortKind.Sensor => "a sensor",
        PortKind.Actuator => "an actuator",
        PortKind.Input => "an input port",
        PortKind.Output => "an output port",
        _ => "a state port",
    };
}

internal sealed record TaskSymbol(string Name, bool IsPublic, int Id, int Wcet, IReadOnlyList<PortSymbol> Ports) : Symbol(Name, IsPublic)
{
    private readonly ILookup<string, PortSymbol> _byName = Ports.ToLookup(port => port.Name);

    /// <summary>False when a syntax error may have hidden some of its ports.</summary>
    public bool IsWhole { get; init; } = true;

    public TaskOverrun Overrun { get; init; }

    /// <summary>Null when an error in its attributes may have hidden that it does.</summary>
    public bool? SkipsExceptions { get; init; }

    public override string Description => "a task";

    public PortSymbol? Find(string port) => _byName[port].FirstOrDefault();

    public IReadOnlyList<PortSymbol> PortsOf(PortKind kind) => [.. Ports.Where(port => port.Kind == kind)];
}

internal sealed record ModeSymbol(string Name, int Id) : Symbol(Name, false)
{
    public override string Description => "a mode";
}
