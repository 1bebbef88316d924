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

/// <summary>
/// What one or more modules do at an instant, in this order. Instants that do the same share one of these.
/// </summary>
internal sealed class InstantPlan
{
    /// <param name="modules">In the order in which they take each phase.</param>
    /// <param name="blocks">For each module, the drivers of its block.</param>
    public InstantPlan(List<TdlModule> modules, List<int[]> blocks)
    {
        List<Port> outputs = [];
        List<TdlJob> terminations = [];
        List<Activity> updates = [];
        List<Activity> switches = [];
        List<Activity> invocations = [];
        for (var index = 0; index < modules.Count; index++)
        {
            var module = modules[index];
            foreach (var id in blocks[index])
            {
                switch (module.Code.Drivers[id])
                {
                    case TerminateDriver { Task: var task } when module.IsBatched(task):
                        outputs.AddRange(module.Binding.Jobs[task].Outputs);
                        break;
                    case TerminateDriver { Task: var task }:
                        terminations.Add(module.Binding.Jobs[task]);
                        break;
                    case var driver:
                        (driver is ActuatorDriver ? updates : driver is SwitchDriver ? switches : invocations)
                            .Add(module.Activities[id]!);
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
    public TdlJob[] Terminations { get; }

    public Activity[] Updates { get; }

    public Activity[] Switches { get; }

    public Release[] Releases { get; }

    public bool HasOtherTerminations { get; }

    public bool HasMiddle { get; }

    private static Release[] Batch(List<Activity> invocations)
    {
        var releases = new Release[invocations.Count];
        var count = 0;
        foreach (var invocation in invocations)
        {
            var bit = invocation.Module.IsBatched(invocation.Subject) ? invocation.Bit : 0;
            var samples = invocation.Sensors.Length > 0;
            var last = count == 0 ? default : releases[count - 1];
            if (bit != 0 && last.Batch != 0 && last.Group == invocation.Group && !samples)
            {
                releases[count - 1] = last with { Batch = last.Batch | bit };
            }
            else
            {
                releases[count++] = new Release(invocation.Group!, bit, samples, invocation);
            }
        }

        var batched = new Release[count];
        Array.Copy(releases, batched, count);
        return batched;
    }
}
