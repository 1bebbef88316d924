using Giotto.CompilerServices;
using Giotto.RealTime;

namespace Giotto.Kernel;

internal enum JobState
{
    /// <summary>Nothing is to be published.</summary>
    Idle,

    /// <summary>Queued or running: a worker owns the private copies.</summary>
    Released,

    /// <summary>The private copies hold a result.</summary>
    Completed,
}

/// <summary>A task with its private copies, of which at most one instance runs at a time.</summary>
internal sealed class Job(Component owner, string name, string function, long wcet)
{
    private volatile JobState _state;

    public Component Owner { get; } = owner;

    /// <summary><c>Module.task</c>.</summary>
    public string Name { get; } = name;

    public string Function { get; } = function;

    /// <summary>In microseconds, or -1 if unknown.</summary>
    public long Wcet { get; } = wcet;

    public Action Body { get; set; } = () => { };

    /// <summary>Called with the LET before each release.</summary>
    public Action<long>? OnRelease { get; set; }

    /// <summary>Takes the place of setting <see cref="State"/> to completed, on the thread that ran the task.</summary>
    public Action? Complete { get; set; }

    /// <summary>The output and state ports.</summary>
    public Port[] PrivatePorts { get; set; } = [];

    public JobState State { get => _state; set => _state = value; }

    /// <summary>The logical time of the last release.</summary>
    public long ReleaseTime { get; set; }

    /// <summary>What only real time needs to know.</summary>
    public JobTiming Timing { get; } = new();

    /// <summary>Whether it missed its LET, and its result is to be thrown away.</summary>
    public bool IsAbandoned { get; private set; }

    public void MarkCompleted()
    {
        if (Complete is { } complete)
        {
            complete();
        }
        else
        {
            State = JobState.Completed;
        }
    }

    public void Save()
    {
        foreach (var port in PrivatePorts)
        {
            port.Save();
        }
    }

    public void Abandon()
    {
        IsAbandoned = true;
        foreach (var port in PrivatePorts)
        {
            port.Hold();
        }
    }

    /// <summary>Before a release, undoes an abandoned run that has ended.</summary>
    /// <returns>False while such a run still has the private copies, so that this release must be dropped.</returns>
    public bool Reclaim()
    {
        if (IsAbandoned && State == JobState.Completed)
        {
            (IsAbandoned, State) = (false, JobState.Idle);
            foreach (var port in PrivatePorts)
            {
                port.Restore();
            }
        }

        Timing.WasSkipped = IsAbandoned;
        return !IsAbandoned;
    }
}
