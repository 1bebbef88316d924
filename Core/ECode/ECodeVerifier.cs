namespace Giotto.ECode;

/// <summary>Checks that every id in a module names something of the right kind, so that its users can index without checks.</summary>
internal sealed class ECodeVerifier(ECodeModule module)
{
    public static void Verify(ECodeModule module)
    {
        var verifier = new ECodeVerifier(module);
        Each("port", module.Ports, verifier.IsValid);
        Each("task", module.Tasks, verifier.IsValid);
        Each("driver", module.Drivers, verifier.IsValid);
        Each("guard", module.Guards, verifier.IsValid);
        Each("mode", module.Modes, verifier.IsValid);
        Each("instruction", module.Code, verifier.IsValid);
    }

    private static void Each<T>(string what, IReadOnlyList<T> items, Func<T, bool> isValid)
    {
        for (var id = 0; id < items.Count; id++)
        {
            if (!isValid(items[id]))
            {
                throw new InvalidDataException($"it is damaged: {what} {id} holds an id or a time that cannot be right");
            }
        }
    }

    private static bool In<T>(IReadOnlyList<T> items, int id) => id >= 0 && id < items.Count;

    private bool Is(PortKind kind, int port) => In(module.Ports, port) && module.Ports[port].Kind == kind;

    private bool Is<T>(int driver) => In(module.Drivers, driver) && module.Drivers[driver] is T;

    private bool Calls<T>(PortFunction? function) => function is null || Is<T>(function.Driver);

    private bool IsSource(PortId id) =>
        id.IsOwn ? Is(PortKind.Sensor, id.Port) || Is(PortKind.Output, id.Port) : In(module.Imports, id.Module) && id.Port >= 0;

    // A module's interface travels without its instructions.
    private bool IsAddress(int address) => In(module.Code, address) || module.Code.Count == 0;

    private bool IsValid(Port port) =>
        Calls<GetDriver>(port.Source)
        && Calls<SetDriver>(port.Setter)
        && (port.Safe is null || (port.Kind == PortKind.Actuator && port.Type.Misfit(port.Safe) is null));

    private bool IsValid(Guard guard) => guard.Watch is { } watch
        ? guard.Function == TaskWatch.FunctionOf(watch.Kind) && guard.Arguments.Count == 0 && IsValid(watch)
        : guard.Arguments.All(IsSource);

    private bool IsValid(TaskWatch watch) =>
        watch.Slot > 0
        && In(module.Tasks, watch.Task)
        && (watch.Kind == WatchKind.Overrun
            ? module.Tasks[watch.Task].Overrun != TaskOverrun.Stop
            : module.Tasks[watch.Task].SkipsExceptions);

    private bool IsGuardOf(int slot, int guard) =>
        In(module.Guards, guard) && (module.Guards[guard].Watch is not { } watch || watch.Slot == slot);

    private bool IsValid(TaskEntry task) =>
        task.Wcet >= ECodeModule.None
        && task.Inputs.All(port => Is(PortKind.Input, port))
        && task.Outputs.All(port => Is(PortKind.Output, port))
        && task.States.All(port => Is(PortKind.State, port));

    private bool IsValid(Driver driver) => driver switch
    {
        SetDriver set => Is(PortKind.Actuator, set.Port),
        GetDriver get => In(module.Ports, get.Port),
        ActuatorDriver update => IsSource(update.Source) && Is(PortKind.Actuator, update.Actuator),
        CopyDriver copy => copy.Sources.Count == copy.Targets.Count
            && copy.Sources.All(IsSource)
            && copy.Targets.All(port => Is(copy is ReleaseDriver ? PortKind.Input : PortKind.Output, port)),
        TerminateDriver terminate => In(module.Tasks, terminate.Task),
        StartDriver start => In(module.Tasks, start.Task) && start.Arguments.All(port => In(module.Ports, port)),
        _ => In(module.Tasks, ((StopDriver)driver).Task),
    };

    private bool IsValid(Mode mode)
    {
        bool IsActivity(int frequency, int guard) =>
            frequency > 0
            && mode.Period % frequency == 0
            && (guard == ECodeModule.None || IsGuardOf(mode.Period / frequency, guard));

        return mode.Period > 0
            && IsAddress(mode.Begin)
            && mode.Invocations.All(i => IsActivity(i.Frequency, i.Guard) && In(module.Tasks, i.Task) && Is<ReleaseDriver>(i.Driver))
            && mode.Updates.All(u => IsActivity(u.Frequency, u.Guard) && Is<ActuatorDriver>(u.Driver))
            && mode.Switches.All(s => IsActivity(s.Frequency, s.Guard) && In(module.Modes, s.Target) && Is<SwitchDriver>(s.Driver));
    }

    private bool IsValid(Instruction instruction) => instruction.Opcode switch
    {
        Opcode.Future => IsAddress(instruction.Arg2) && instruction.Arg3 > 0,
        Opcode.Call => In(module.Drivers, instruction.Arg1),
        Opcode.Schedule => In(module.Tasks, instruction.Arg1),
        Opcode.If => In(module.Guards, instruction.Arg1) && IsAddress(instruction.Arg2) && IsAddress(instruction.Arg3),
        Opcode.Jump => IsAddress(instruction.Arg1),
        Opcode.Switch => In(module.Modes, instruction.Arg1),
        _ => true,
    };
}
