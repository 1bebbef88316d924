using Giotto.CompilerServices;

namespace Giotto.Kernel;

/// <summary>
/// An actuator's safe value. <paramref name="Apply"/> calls its setter, and <paramref name="Row"/> holds the value.
/// </summary>
internal sealed record SafeValue(UserFunction Setter, Action Apply, Port Row);

/// <summary>A port whose first value comes from a function of the user's.</summary>
internal sealed class InitializedPort(Port port, UserFunction function, Action initialize)
{
    public Port Port { get; } = port;

    /// <summary>Whether it has that value from a trace.</summary>
    public bool IsRecorded { get; set; }

    public void Initialize(Machine machine)
    {
        if (!IsRecorded)
        {
            machine.Calls.Call(function, initialize);
        }
    }

    /// <summary>A plain simulation has no such row, since people compare its trace with stored ones.</summary>
    public void Record(Machine machine)
    {
        if (IsRecorded || machine.Executor is not null)
        {
            machine.Observer?.ObserveInitialValue(machine.Now, Port);
        }
    }
}

/// <summary>
/// One module or program in a machine. At each instant for which it has a trigger, the machine calls its phases in
/// the order in which they are declared here, and calls each on every due component before it goes on to the next.
/// </summary>
internal abstract class Component(ModuleDefinition definition, Machine machine, string? instanceName = null)
{
    public string Name { get; } = instanceName ?? definition.Name;

    /// <summary>For an instance, the name of its template.</summary>
    public string DefinitionName { get; } = definition.Name;

    /// <summary>The name of the module that declares it, if it is an instance.</summary>
    public virtual string? Parent => null;

    public Machine Machine { get; } = machine;

    /// <summary>Its place among the machine's components.</summary>
    public int Index { get; set; }

    /// <summary>The instance of the user's class, if there is one.</summary>
    public object? Functions { get; set; }

    /// <summary>Whether the run constructed <see cref="Functions"/>, and so disposes it.</summary>
    public bool OwnsFunctions { get; set; }

    /// <summary>Whether a test has replaced it. It then has ports, and calls none of the user's code.</summary>
    public bool IsStandIn { get; set; }

    /// <summary>The ports by id. Those that only a task sees may be absent.</summary>
    public virtual IReadOnlyList<Port?> Ports => [];

    public virtual IReadOnlyList<Job> Jobs => [];

    /// <summary>Every LET, in microseconds, with which a job can be released.</summary>
    public virtual IEnumerable<JobUse> JobUses => [];

    /// <summary>The events by id.</summary>
    public virtual IReadOnlyList<EventInput> Events => [];

    /// <summary>In the order in which their functions are called.</summary>
    public List<InitializedPort> InitializedPorts { get; } = [];

    public List<SafeValue> SafeValues { get; } = [];

    /// <summary>The hash of what others can depend on.</summary>
    public abstract int Key { get; }

    /// <summary>Whether it has nothing to run, and so needs no place on a node.</summary>
    public virtual bool IsLibrary => false;

    /// <summary>Whether it can read a device, whose answers a trace then holds.</summary>
    public virtual bool ReadsDevice => false;

    /// <summary>The time after which its first activities recur.</summary>
    public virtual long StartPeriod => 1;

    /// <summary>The index of the current mode, or -1.</summary>
    public int Mode { get; protected set; } = -1;

    /// <summary>What the names of its inputs have before their last dot.</summary>
    public virtual IEnumerable<string> Qualifiers => [Name];

    /// <summary>The code that it runs outside <see cref="UserCalls"/>, to be blamed for an exception or a stall.</summary>
    public abstract UserFunction RunningCode { get; }

    /// <summary>Whether it will go on without a trigger, if events may be raised or if they may not.</summary>
    public virtual bool Awaits(bool mayBeRaised) => false;

    /// <summary>In a simulation, all that hold the value of a task's port. The first has the latest.</summary>
    public virtual IEnumerable<Port> CopiesOf(int port) => [Ports[port]!];

    /// <summary>Binds the generated code, once all components exist.</summary>
    public abstract void Link();

    /// <summary>Runs initializers. It precedes time 0.</summary>
    public abstract void Initialize();

    /// <summary>Shows the initial values to the outside, at time 0.</summary>
    /// <returns>Whether it has a trigger at time 0.</returns>
    public abstract bool Begin();

    /// <summary>Makes an occurrence the cause of the coming instant, which is this component's alone.</summary>
    /// <returns>The time of the trigger that it had, which the instant will set anew.</returns>
    public virtual long Accept(EventInput occurrence) => Agenda.Never;

    /// <summary>Settles the jobs whose LET ends now, before any port changes.</summary>
    public virtual void Settle(ISettler settler)
    {
    }

    /// <summary>Publishes the outputs of the tasks whose LET ends now.</summary>
    /// <returns>Whether it has work for <see cref="Update"/>, <see cref="Actuate"/> or <see cref="Switch"/>.</returns>
    public virtual bool Terminate() => false;

    /// <summary>
    /// Gives actuators their values. No setter runs yet, so that no module's getter sees another's setter.
    /// </summary>
    public virtual void Update()
    {
    }

    public virtual void Actuate()
    {
    }

    /// <returns>Whether it has work for <see cref="FinishSwitch"/>.</returns>
    public virtual bool Switch() => false;

    /// <summary>Calls the setters of the actuators that a switch has assigned.</summary>
    public virtual void FinishSwitch()
    {
    }

    /// <summary>Releases tasks.</summary>
    /// <returns>The time of its next trigger, or <see cref="Agenda.Never"/>.</returns>
    public abstract long Release();

    /// <summary>Called once the run is over, before the user's class is disposed.</summary>
    public virtual void Close()
    {
    }
}

/// <summary>
/// Calls the two phases that every instant has. A struct that tests for the commonest class of component lets the
/// JIT inline that one's phases into the machine's loop, where a virtual call costs more than a small task does.
/// </summary>
internal interface IPhaseCalls
{
    bool Terminate(Component component);

    long Release(Component component);
}
