namespace Giotto.ECode;

/// <summary>Code that moves values between ports and external functions.</summary>
internal abstract record Driver
{
    /// <summary>The external function that the driver calls, if any.</summary>
    public virtual string? Calls => null;

    /// <summary>The sources of an invocation, an update or a switch.</summary>
    public IReadOnlyList<PortId> Reads => this switch
    {
        CopyDriver copy => copy.Sources,
        ActuatorDriver update => new[] { update.Source },
        _ => [],
    };
}

internal sealed record SetDriver(int Port, string Function) : Driver
{
    public override string Calls => Function;
}

/// <summary>Calls a sensor's getter or a port's initializer.</summary>
internal sealed record GetDriver(int Port, string Function) : Driver
{
    public override string Calls => Function;
}

internal sealed record ActuatorDriver(PortId Source, int Actuator) : Driver;

internal abstract record CopyDriver(IReadOnlyList<PortId> Sources, IReadOnlyList<int> Targets) : Driver;

internal sealed record ReleaseDriver(IReadOnlyList<PortId> Sources, IReadOnlyList<int> Targets) : CopyDriver(Sources, Targets);

internal sealed record SwitchDriver(IReadOnlyList<PortId> Sources, IReadOnlyList<int> Targets) : CopyDriver(Sources, Targets);

internal sealed record TerminateDriver(int Task) : Driver;

/// <summary>Runs a task's function.</summary>
internal sealed record StartDriver(string Function, IReadOnlyList<int> Arguments, int Task) : Driver
{
    public override string Calls => Function;
}

/// <summary>Follows a task's function. The format requires one for each task.</summary>
internal sealed record StopDriver(int Task) : Driver;
