using System.Text;
using Giotto.ECode;

namespace Giotto.Tdl;

/// <summary>
/// A release, or several that follow each other with nothing in between that anyone could see. Those are one call
/// into the glue, which is most of what a small task costs in a simulation.
/// </summary>
/// <param name="First">The first invocation. The others have no sensors to sample.</param>
/// <param name="Batch">The bits of all of them, or 0 for a single release that goes through its job.</param>
internal readonly record struct Release(Activity First, uint Batch);

/// <summary>What a module does at one instant, in this order. Instants that do the same share one of these.</summary>
internal sealed class InstantPlan
{
    /// <summary>The outputs of the batched invocations that end, which need only be copied.</summary>
    public required int[] Outputs { get; init; }

    /// <summary>The tasks of the other invocations that end.</summary>
    public required int[] Terminations { get; init; }

    public required Activity[] Updates { get; init; }

    public required Activity[] Switches { get; init; }

    public required Release[] Releases { get; init; }

    public required bool HasMiddle { get; init; }
}

/// <summary>An instant of a mode. <paramref name="Delay"/> is the time to the step <paramref name="Next"/>, or -1 for never.</summary>
internal readonly record struct Step(InstantPlan Plan, int Delay, int Next);

/// <summary>The instants of a module's modes, decoded from the blocks of its E code.</summary>
internal sealed class Timeline
{
    private readonly TdlProgram _program;
    private readonly ECodeModule _code;
    private readonly Func<int, bool> _needsJob;
    private readonly Dictionary<string, InstantPlan> _plans = [];
    private readonly StringBuilder _key = new();
    private readonly List<int> _drivers = [];

    /// <param name="program">The module.</param>
    /// <param name="needsJob">Says whether anything must know of each run of a task, so that it cannot be batched.</param>
    public Timeline(TdlProgram program, Func<int, bool> needsJob)
    {
        _program = program;
        _code = program.Code;
        _needsJob = needsJob;
        FirstSteps = new int[_code.Modes.Count];
        Steps = new Step[_code.Modes.Count + CountFutures(_code)];
        var count = 0;
        for (var mode = 0; mode < _code.Modes.Count; mode++)
        {
            FirstSteps[mode] = count;
            count = _code.Modes[mode].IsStub ? count : AddMode(_code.Modes[mode], count);
        }
    }

    public Step[] Steps { get; }

    /// <summary>For each mode, the step at which it is entered. It only releases.</summary>
    public int[] FirstSteps { get; }

    private static int CountFutures(ECodeModule code)
    {
        var count = 0;
        for (var address = 0; address < code.Code.Count; address++)
        {
            count += code.Code[address].Opcode == Opcode.Future ? 1 : 0;
        }

        return count;
    }

    // The block at the end of the period jumps back to the mode's first releases, and so goes on with the second step.
    private int AddMode(Mode mode, int first)
    {
        var step = first;
        _plans.Clear();
        for (var address = mode.Begin; ; step++)
        {
            var end = ReadBlock(address);
            var (_, _, target, delay, _) = _code.Code[end];
            var isLast = end < address;
            Steps[step] = new Step(PlanOfBlock(mode), mode.IsEmpty ? ECodeModule.None : delay, isLast ? first + 1 : step + 1);
            if (isLast)
            {
                return step + 1;
            }

            address = target;
        }
    }

    // Collects the drivers up to the next 'future', and returns its address. Guards and samples go with their activity.
    private int ReadBlock(int address)
    {
        _drivers.Clear();
        _key.Clear();
        while (_code.Code[address] is { Opcode: not Opcode.Future } instruction)
        {
            if (instruction.Opcode == Opcode.Call && _code.Drivers[instruction.Arg1] is not (GetDriver or SetDriver))
            {
                _drivers.Add(instruction.Arg1);
                _key.Append((char)(instruction.Arg1 >> 16)).Append((char)instruction.Arg1);
            }

            address = instruction.Opcode == Opcode.Jump ? instruction.Arg1 : address + 1;
        }

        return address;
    }

    private InstantPlan PlanOfBlock(Mode mode)
    {
        var key = _key.ToString();
        if (!_plans.TryGetValue(key, out var plan))
        {
            _plans[key] = plan = CreatePlan(mode);
        }

        return plan;
    }

    private InstantPlan CreatePlan(Mode mode)
    {
        var isGuarded = new bool[_code.Tasks.Count];
        foreach (var invocation in mode.Invocations)
        {
            isGuarded[invocation.Task] = invocation.Guard != ECodeModule.None;
        }

        bool IsBatched(int task) => !isGuarded[task] && !_needsJob(task);

        List<int> outputs = [];
        List<int> terminations = [];
        List<Activity> updates = [];
        List<Activity> switches = [];
        List<Activity> releases = [];
        foreach (var id in _drivers)
        {
            switch (_code.Drivers[id])
            {
                case TerminateDriver { Task: var task } when IsBatched(task):
                    outputs.AddRange(_code.Tasks[task].Outputs);
                    break;
                case TerminateDriver { Task: var task }:
                    terminations.Add(task);
                    break;
                case var driver:
                    (driver is ActuatorDriver ? updates : driver is SwitchDriver ? switches : releases).Add(_program.Activities[id]!);
                    break;
            }
        }

        return new InstantPlan
        {
            Outputs = [.. outputs],
            Terminations = [.. terminations],
            Updates = [.. updates],
            Switches = [.. switches],
            Releases = Batch(releases, IsBatched),
            HasMiddle = updates.Count + switches.Count > 0,
        };
    }

    private static Release[] Batch(List<Activity> invocations, Func<int, bool> isBatched)
    {
        var releases = new Release[invocations.Count];
        var count = 0;
        foreach (var invocation in invocations)
        {
            var bit = isBatched(invocation.Subject) ? invocation.Bit : 0;
            var last = count == 0 ? default : releases[count - 1];
            if (bit != 0 && last.Batch != 0 && last.First.Group == invocation.Group && invocation.Sensors.Length == 0)
            {
                releases[count - 1] = last with { Batch = last.Batch | bit };
            }
            else
            {
                releases[count++] = new Release(invocation, bit);
            }
        }

        var batched = new Release[count];
        Array.Copy(releases, batched, count);
        return batched;
    }
}
