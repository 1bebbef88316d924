namespace Giotto.ECode;

/// <summary>The numbers are those of the file format.</summary>
internal enum PortKind : byte
{
    Sensor,
    Actuator,
    Input,
    Output,
    State,
    Parameter,

    /// <summary>In an instance, another name for a port that its parent can read.</summary>
    TemplateInput,

    /// <summary>A value that stands where a port is read. It has no name.</summary>
    Constant,
}

/// <summary>An external function of a port, and the driver that calls it.</summary>
internal sealed record PortFunction(string Name, int Driver);

internal sealed record Port(string Name, bool IsPublic, PortType Type, PortKind Kind)
{
    public ConstValue? Initial { get; init; }

    /// <summary>The value that an actuator gets when the run ends.</summary>
    public ConstValue? Safe { get; init; }

    /// <summary>A sensor's getter, or any other port's initializer.</summary>
    public PortFunction? Source { get; init; }

    public PortFunction? Setter { get; init; }
}

/// <summary>
/// A port of the import with the index <paramref name="Module"/>, or of this module when that is -1.
/// The indexes of instances follow those of the imports.
/// </summary>
internal readonly record struct PortId(int Module, int Port)
{
    public bool IsOwn => Module == ECodeModule.None;

    public static PortId Own(int port) => new(ECodeModule.None, port);
}
