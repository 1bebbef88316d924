using System.Runtime.InteropServices;
using Giotto.CompilerServices;
using Giotto.Kernel;
using Giotto.XCode;

namespace Giotto.XGiotto;

/// <summary>One live instance of a task, from its release to its termination.</summary>
internal sealed class TaskInstance(XgProgram program, TaskPool pool, string name, UserFunction function)
    : Job(name, function, pool.Task.Wcet)
{
    private static readonly TaskFrame Unallocated = new(0, 0);

    public TaskPool Pool { get; } = pool;

    /// <summary>What it runs on its context.</summary>
    private MemoryAction? Body { get; set; }

    public TaskFrame Frame { get; private set; } = Unallocated;

    /// <summary>The inputs as they were at the release. The task may change those in its context.</summary>
    public byte[] Inputs { get; private set; } = [];

    /// <summary>The address of the E code that terminates it.</summary>
    public int Termination { get; set; }

    /// <summary>Another instance of the task that terminates at the same occurrence.</summary>
    public TaskInstance? Twin { get; set; }

    public override bool IsReplayable => this == Pool.Instances[0];

    public override void Replay(string reason, long time, int number = 1) => Pool.Turns.Replay(reason, number);

    /// <summary>Takes over a staged activation, to be released.</summary>
    /// <returns>False if the release is dropped. The instance then only waits for its termination.</returns>
    public bool TryLoad(TaskFrame staged)
    {
        if (Frame == Unallocated)
        {
            Allocate();
        }

        // A late run may still have the context, but never looks at these.
        staged.Context.AsSpan(0, Inputs.Length).CopyTo(Inputs);
        Frame.Outputs.Clear();
        Frame.Outputs.AddRange(staged.Outputs);
        var number = Pool.Turns.NextRelease();
        if (Pool.Turns.WasSkipped(Busy, number))
        {
            program.Machine.Emit(TraceKind.Skip, Name, SkipReason.Text(Busy, number));
            return false;
        }

        if (!TryReserve(number))
        {
            return false;
        }

        staged.Context.AsSpan(0, Frame.Context.Length).CopyTo(Frame.Context);
        Frame.Completion = staged.Completion;
        return true;
    }

    /// <summary>At its termination, says whether there is a result to publish.</summary>
    public bool Terminate()
    {
        var number = Pool.Turns.NextTermination();
        if (IsPending && Pool.Turns.WasSkipped(Late, number))
        {
            Abandon();
        }

        return Conclude(number);
    }

    public void Allocate()
    {
        Frame = new TaskFrame(Pool.Task.ContextSize, Pool.Task.Outputs.Count);
        Inputs = new byte[Pool.Task.InputSize];
        Body = Pool.CreateBody();
    }

    public override void Run() => Body!(Frame.Context);

    // In a simulation the program itself times the completion event.
    public override void MarkCompleted()
    {
        if (program.Machine.Executor is not null && program.CompletionOf(this) is { } completion)
        {
            Span<byte> value = stackalloc byte[completion.Value.Length];
            WriteCompletion(completion, value);
            program.Machine.Events.RaiseCompletion(this, completion.Id, value);
        }
        else
        {
            base.MarkCompleted();
        }
    }

    public void WriteCompletion(ProgramEvent completion, Span<byte> value)
    {
        var slot = Pool.Task.Completion;
        completion.Last.Type.WriteSignal(value);
        Frame.Context.AsSpan(slot.Offset, slot.Size).CopyTo(value);
    }

    /// <summary>Whether a staged activation of the task has the same inputs and output ports.</summary>
    public bool Repeats(TaskFrame staged) =>
        staged.Context.AsSpan(0, Inputs.Length).SequenceEqual(Inputs)
        && CollectionsMarshal.AsSpan(staged.Outputs).SequenceEqual(CollectionsMarshal.AsSpan(Frame.Outputs));
}

/// <summary>
/// The instances of one task. With a bound they are allocated once; without one, each gets its memory at its first use.
/// </summary>
internal sealed class TaskPool
{
    private readonly List<TaskInstance> _free;

    public TaskPool(XgProgram owner, int id, XTask task, int bound)
    {
        Id = id;
        Task = task;
        Turns = new TaskTurns(owner.Machine);
        var function = new UserFunction(owner, task.Name);
        var name = $"{owner.Name}.{task.Name}";
        Instances = [.. Enumerable.Range(0, bound == XModule.None ? XModule.InstanceLimit : bound)
            .Select(_ => new TaskInstance(owner, this, name, function))];
        _free = [.. Instances];
        IsBounded = bound != XModule.None;
    }

    public int Id { get; }

    public XTask Task { get; }

    public TaskTurns Turns { get; }

    public IReadOnlyList<TaskInstance> Instances { get; }

    private bool IsBounded { get; }

    /// <summary>Makes what one instance runs on its context.</summary>
    public Func<MemoryAction> CreateBody { get; private set; } = null!;

    public void Link(Func<MemoryAction> createBody)
    {
        CreateBody = createBody;
        foreach (var instance in IsBounded ? Instances : Instances.TakeLast(1))
        {
            instance.Allocate();
        }
    }

    /// <summary>
    /// A free instance: if possible one whose abandoned run has ended, since any other drops its release.
    /// </summary>
    public TaskInstance Take(long time)
    {
        if (_free.Count == 0)
        {
            throw RunErrors.TooMany($"live instances of task '{Task.Name}'", Instances.Count, time);
        }

        var index = _free.Count - 1;
        while (index > 0 && _free[index].State == JobState.Released)
        {
            index--;
        }

        var instance = _free[index];
        _free.RemoveAt(index);
        return instance;
    }

    public void Return(TaskInstance instance) => _free.Add(instance);
}
