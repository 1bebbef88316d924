using System.Runtime.InteropServices;
using Giotto.CompilerServices;
using Giotto.Kernel;
using Giotto.XCode;

namespace Giotto.XGiotto;

/// <summary>One live instance of a task, from its release to its termination.</summary>
internal sealed class TaskInstance(TaskPool pool, Job job)
{
    private static readonly TaskFrame Unallocated = new(0, 0);

    public TaskPool Pool { get; } = pool;

    public Job Job { get; } = job;

    public TaskFrame Frame { get; private set; } = Unallocated;

    /// <summary>The inputs as they were at the release. The task may change those in its context.</summary>
    public byte[] Inputs { get; private set; } = [];

    /// <summary>The address of the E code that terminates it.</summary>
    public int Termination { get; set; }

    /// <summary>Another instance of the task that terminates at the same occurrence.</summary>
    public TaskInstance? Twin { get; set; }

    public void Allocate() => (Frame, Inputs) = (new TaskFrame(Pool.Task.ContextSize, Pool.Task.Outputs.Count), new byte[Pool.Task.InputSize]);

    public void Load(TaskFrame staged)
    {
        if (Frame == Unallocated)
        {
            Allocate();
        }

        staged.Context.AsSpan(0, Frame.Context.Length).CopyTo(Frame.Context);
        staged.Context.AsSpan(0, Inputs.Length).CopyTo(Inputs);
        Frame.Outputs.Clear();
        Frame.Outputs.AddRange(staged.Outputs);
        Frame.Completion = staged.Completion;
    }

    /// <summary>Whether a staged activation of the task has the same inputs and output ports.</summary>
    public bool Repeats(TaskFrame staged) =>
        staged.Context.AsSpan(0, Inputs.Length).SequenceEqual(Inputs)
        && CollectionsMarshal.AsSpan(staged.Outputs).SequenceEqual(CollectionsMarshal.AsSpan(Frame.Outputs));
}

/// <summary>The instances of one task. With a bound they are allocated once; without one, each gets its memory at its first use.</summary>
internal sealed class TaskPool
{
    private readonly List<TaskInstance> _free;

    public TaskPool(Component owner, int id, XTask task, int bound)
    {
        (Id, Task) = (id, task);
        var name = $"{owner.Name}.{task.Name}";
        Instances = [.. Enumerable.Range(0, bound == XModule.None ? XModule.InstanceLimit : bound)
            .Select(_ => new TaskInstance(this, new Job(owner, name, task.Name, task.Wcet)))];
        _free = [.. Instances];
        IsBounded = bound != XModule.None;
    }

    public int Id { get; }

    public XTask Task { get; }

    public IReadOnlyList<TaskInstance> Instances { get; }

    private bool IsBounded { get; }

    /// <param name="bodyFor">Makes what one instance runs on its context.</param>
    /// <param name="complete">Marks an instance as completed in real time.</param>
    public void Link(Func<MemoryAction> bodyFor, Action<TaskInstance> complete)
    {
        foreach (var instance in Instances)
        {
            var body = IsBounded || instance == _free[^1] ? bodyFor() : null;
            instance.Job.Body = () => (body ??= bodyFor())(instance.Frame.Context);
            instance.Job.Complete = () => complete(instance);
            if (body is not null)
            {
                instance.Allocate();
            }
        }
    }

    /// <summary>A free instance: if possible one whose abandoned run has ended, since any other drops its release.</summary>
    public TaskInstance Take(long time)
    {
        if (_free.Count == 0)
        {
            throw RunErrors.TooMany($"live instances of task '{Task.Name}'", Instances.Count, time);
        }

        var index = _free.Count - 1;
        while (index > 0 && _free[index].Job.State == JobState.Released)
        {
            index--;
        }

        var instance = _free[index];
        _free.RemoveAt(index);
        return instance;
    }

    public void Return(TaskInstance instance) => _free.Add(instance);
}
