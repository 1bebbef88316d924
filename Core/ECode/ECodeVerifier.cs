using Giotto.Tdl;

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
        verifier.VerifyOperands();
        Each("instance", module.Instances, verifier.IsValid);
        Each("use of a parameter", module.Uses, verifier.IsValid);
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

    private bool IsSource(PortId id) => id.IsOwn
        ? In(module.Ports, id.Port)
            && module.Ports[id.Port].Kind is not (PortKind.Actuator or PortKind.Input or PortKind.State)
        : id.Module >= 0 && id.Module < module.Imports.Count + module.Instances.Count && id.Port >= 0;

    private bool IsTarget(CopyDriver copy, int port) => copy is ReleaseDriver
        ? Is(PortKind.Input, port)
        : Is(PortKind.Output, port) || Is(PortKind.State, port) || Is(PortKind.Actuator, port);

    // A module's interface travels without its instructions.
    private bool IsAddress(int address) => In(module.Code, address) || module.Code.Count == 0;

    private bool IsValid(Port port) =>
        Calls<GetDriver>(port.Source)
        && Calls<SetDriver>(port.Setter)
        && (port.Kind != PortKind.Constant || port.Initial is not null)
        && (port.Safe is null || (port.Kind == PortKind.Actuator && port.Type.Misfit(port.Safe) is null));

    private bool IsValid(Guard guard) => guard.Watch is { } watch
        ? guard.Function == TaskWatch.FunctionOf(watch.Kind) && guard.Arguments.Count == 0 && IsValid(watch)
        : guard.Arguments.All(IsSource) && HasItsParts(guard);

    private static bool HasItsParts(Guard guard) => (guard.Operator, guard.Arguments.Count, guard.Operands.Count) is
        (GuardOperator.Call, _, 0)
        or (GuardOperator.Port, 1, 0)
        or ( >= GuardOperator.Equal and <= GuardOperator.GreaterOrEqual, 2, 0)
        or (GuardOperator.Not, 0, 1)
        or (GuardOperator.Equal or GuardOperator.NotEqual or GuardOperator.And or GuardOperator.Or, 0, 2);

    // Guards must form trees of a bounded depth, since their users recurse.
    private void VerifyOperands()
    {
        List<int> depths = [];
        HashSet<int> used = [];
        Each("guard", module.Guards, guard =>
        {
            if (!guard.Operands.All(operand => In(depths, operand) && used.Add(operand)))
            {
                return false;
            }

            depths.Add(1 + guard.Operands.Select(operand => depths[operand]).Append(0).Max());
            return depths[^1] <= TdlLimits.GuardDepth;
        });
    }

    private bool IsValid(Instance instance) =>
        In(module.Imports, instance.Import)
        && instance.Arguments.All(argument => argument.Port >= 0)
        && instance.Inputs.All(input => input.Port >= 0 && IsSource(input.Source));

    private bool IsValid(ParameterUse use) => Is(PortKind.Parameter, use.Parameter) && use.Quantity switch
    {
        Quantity.Period => In(module.Modes, use.Owner),
        Quantity.Let => In(module.Modes, use.Owner) && In(module.Modes[use.Owner].Invocations, use.Item),
        Quantity.Frequency or Quantity.Offset =>
            In(module.Modes, use.Owner) && In(module.Modes[use.Owner].Activities(), use.Item),
        Quantity.Wcet => In(module.Tasks, use.Owner),
        Quantity.Argument => In(module.Instances, use.Owner) && In(module.Instances[use.Owner].Arguments, use.Item),
        _ => In(module.Ports, use.Owner),
    };

    private bool IsValid(TaskWatch watch) =>
        (watch.Slot > 0 || (watch.Slot == 0 && module.Modes.Any(mode => !mode.IsUnrolled)))
        && In(module.Tasks, watch.Task)
        && (watch.Kind == WatchKind.Overrun
            ? module.Tasks[watch.Task].Overrun != TaskOverrun.Stop
            : module.Tasks[watch.Task].SkipsExceptions);

    private bool IsGuardOf(long slot, int guard) =>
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
            && copy.Targets.All(port => IsTarget(copy, port)),
        TerminateDriver terminate => In(module.Tasks, terminate.Task),
        StartDriver start => In(module.Tasks, start.Task) && start.Arguments.All(port => In(module.Ports, port)),
        _ => In(module.Tasks, ((StopDriver)driver).Task),
    };

    private bool IsValid(Mode mode) =>
        (mode.Period is > 0 and <= TdlLimits.LongestTime || (mode.Period == 0 && IsLeftOpen(mode, Quantity.Period)))
        && (!mode.IsUnrolled || IsAddress(mode.Begin))
        && mode.Activities().Select((activity, number) => IsTimed(activity, number, mode)).All(isTimed => isTimed)
        && mode.Invocations.All(item => In(module.Tasks, item.Task) && Is<ReleaseDriver>(item.Driver))
        && mode.Updates.All(item => Is<ActuatorDriver>(item.Driver))
        && mode.Switches.All(item => In(module.Modes, item.Target) && Is<SwitchDriver>(item.Driver));

    private bool IsTimed(ModeActivity activity, int number, Mode mode)
    {
        var rhythm = mode.RhythmOf(activity);
        var hasSlot = activity.Frequency > 0 && mode.Period > 0;
        var slot = hasSlot && mode.IsUnrolled ? rhythm.ShortestSlot : 0;
        var fitsSlot = !hasSlot
            || (activity.Frequency <= mode.Period
                && activity.Offset < rhythm.LongestSlot
                && !((activity as Invocation)?.Let > rhythm.ShortestSlot));
        return (activity.Frequency > 0 || (activity.Frequency == 0 && IsLeftOpen(mode, Quantity.Frequency, number)))
            && (!mode.IsUnrolled || (hasSlot && rhythm.IsEven))
            && activity is { Offset: >= 0 } and not Invocation { Let: <= 0 }
            && (fitsSlot || (module.IsTemplate && module.Uses.Count > 0))
            && (activity.Guard == ECodeModule.None || IsGuardOf(slot, activity.Guard));
    }

    // Whether each instance supplies this quantity. The rules of timing are checked when one does.
    private bool IsLeftOpen(Mode mode, Quantity quantity, int item = ECodeModule.None) =>
        module.IsTemplate
        && module.Uses.Any(use =>
            use.Quantity == quantity && use.Item == item && ReferenceEquals(module.Modes[use.Owner], mode));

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
