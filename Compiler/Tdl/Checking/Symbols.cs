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
    public override string Description => Module?.IsTemplate == true ? "a template" : "a module";
}

/// <summary>An instance. <paramref name="Index"/> follows the indexes of the imports.</summary>
internal sealed record InstanceSymbol(string Name, int Index, ImportSymbol? Template) : Symbol(Name, false)
{
    public override string Description => "an instance";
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
    /// <summary>Whether it is a parameter that needs no argument.</summary>
    public bool HasDefault { get; init; }

    public ConstValue? Default { get; init; }

    public override string Description => Kind switch
    {
        PortKind.Sensor => "a sensor",
        PortKind.Actuator => "an actuator",
        PortKind.Input => "an input port",
        PortKind.Output => "an output port",
        PortKind.Parameter => "a parameter",
        PortKind.TemplateInput => "an input",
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

    public TaskEntry Entry()
    {
        List<int> Ids(PortKind kind) => [.. PortsOf(kind).Select(port => port.Id)];

        return new TaskEntry(Name, IsPublic, Wcet, Ids(PortKind.Input), Ids(PortKind.Output), Ids(PortKind.State))
        {
            Overrun = Overrun,
            SkipsExceptions = SkipsExceptions == true,
        };
    }
}

internal sealed record ModeSymbol(string Name, int Id) : Symbol(Name, false)
{
    public override string Description => "a mode";
}
