using Giotto.CompilerServices;
using Giotto.ECode;
using Port = Giotto.CompilerServices.Port;

namespace Giotto.Tdl;

/// <summary>
/// A release, or a batch of several that follow each other with nothing in between that anyone could see.
/// A batch is one call into the glue, which is most of what a small task costs in a simulation.
/// </summary>
/// <param name="Group">The glue's code for them.</param>
/// <param name="Batch">The bits of all of them, or 0 for a single release that goes through its job.</param>
/// <param name="Samples">Whether the first has sensors to sample. The others have none.</param>
/// <param name="First">The first invocation.</param>
internal readonly record struct Release(TdlTasks Group, uint Batch, bool Samples, Activity First);

/// <summary>The end of a task's LET. In a mode that is walked, <paramref name="Beat"/> tells whether it is due.</summary>
internal sealed record Termination(TdlTask Task, Beat? Beat)
{
    public bool IsDue => Beat is not { IsDue: false };
}

/// <summary>
/// What one or more modules do at an instant, in this order. Instants that do the same share one of these.
/// </summary>
internal sealed class InstantPlan
{
    /// <summary>The plan for all instants of a mode that is walked.</summary>
    public InstantPlan(TdlModule module, ModeWalk walk)
        : this([module], [Array.ConvertAll(walk.Beats, beat => beat.Driver)], walk)
    {
    }

    /// <param name="modules">In the order in which they take each phase.</param>
    /// <param name="blocks">For each module, the drivers of its block.</param>
    /// <param name="walk">Given if the block is that of its beats.</param>
    public InstantPlan(List<TdlModule> modules, List<int[]> blocks, ModeWalk? walk = null)
    {
        Walk = walk;
        List<Port> outputs = [];
        List<Termination> terminations = [];
        List<Activity> updates = [];
        List<Activity> switches = [];
        List<Activity> invocations = [];
        for (var index = 0; index < modules.Count; index++)
        {
            var module = modules[index];
            for (var place = 0; place < blocks[index].Length; place++)
            {
                var id = blocks[index][place];
                switch (module.Code.Drivers[id])
                {
                    case TerminateDriver { Task: var task } when module.Tasks[task].IsBatched:
                        outputs.AddRange(module.Tasks[task].Outputs);
                        break;
                    case TerminateDriver { Task: var task }:
                        terminations.Add(new Termination(module.Tasks[task], walk?.Beats[place]));
                        break;
                    case var driver:
                        var activity = module.Activities[id]!;
                        activity.Beat = walk?.Beats[place];
                        var phase = driver is ActuatorDriver ? updates : driver is SwitchDriver ? switches : invocations;
                        phase.Add(activity);
                        break;
                }
            }
        }

        Integers = [.. outputs.OfType<TaskPort<int>>()];
        Reals = [.. outputs.OfType<TaskPort<double>>()];
        OtherOutputs = [.. outputs.FindAll(port => port is not (TaskPort<int> or TaskPort<double>))];
        Terminations = [.. terminations];
        Updates = [.. updates];
        Switches = [.. switches];
        Releases = Batch(invocations);
        HasOtherTerminations = OtherOutputs.Length + Terminations.Length > 0;
        HasMiddle = Updates.Length + Switches.Length > 0;
    }

    // The outputs of batched invocations need only be copied, in any order.
    // The two commonest types are spared a virtual call.
    public TaskPort<int>[] Integers { get; }

    public TaskPort<double>[] Reals { get; }

    public Port[] OtherOutputs { get; }

    /// <summary>The other invocations that end.</summary>
    public Termination[] Terminations { get; }

    public Activity[] Updates { get; }

    public Activity[] Switches { get; }

    public Release[] Releases { get; }

    public ModeWalk? Walk { get; }

    public bool HasOtherTerminations { get; }

    public bool HasMiddle { get; }

    private static Release[] Batch(List<Activity> invocations)
    {
        var releases = new Release[invocations.Count];
        var count = 0;
        foreach (var invocation in invocations)
        {
            var bit = invocation.Task!.IsBatched ? invocation.Bit : 0;
            var group = invocation.Module.Binding.Lanes[0].GroupOf(invocation);
            var samples = invocation.Sensors.Length > 0;
            var last = count == 0 ? default : releases[count - 1];
            if (bit != 0 && last.Batch != 0 && last.Group == group && !samples)
            {
                releases[count - 1] = last with { Batch = last.Batch | bit };
            }
            else
            {
                releases[count++] = new Release(group, bit, samples, invocation);
            }
        }

        var batched = new Release[count];
        Array.Copy(releases, batched, count);
        return batched;
    }
}
