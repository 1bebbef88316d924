using Giotto.CompilerServices;

namespace Giotto.Kernel;

// All by which the kernel meets the rest of the runtime. A plain simulation uses none of it.

/// <summary>Who takes the rows of a run.</summary>
internal interface IRowObserver
{
    /// <summary>A row's value is that of its <paramref name="port"/>, or else its <paramref name="text"/>.</summary>
    void Observe(long time, TraceKind kind, string name, Port? port, string? text);

    /// <summary>Notes what an initializer returned, for a replay.</summary>
    void ObserveInitialValue(long time, Port port);

    /// <summary>Notes what a device answered, for a replay.</summary>
    void ObserveRead(long time, uint address, bool isMemory, ReadOnlySpan<byte> value);

    /// <summary>Notes what a node has got from others, for a replay.</summary>
    void ObserveNode(long time, string kind, Port row);

    /// <summary>Notes when a task really ran, in microseconds.</summary>
    void ObserveExecution(long time, string task, long release, long start, long duration);
}

/// <summary>Who feeds a run with sensor values and events.</summary>
internal abstract class InputSource
{
    public virtual long NextEventTime => Agenda.Never;

    /// <summary>Removes the next occurrence, and leaves its value in its event.</summary>
    public virtual EventInput TakeEvent() => throw new InvalidOperationException("No event is due.");

    /// <summary>Ends the background runs whose results appear by this time, which is that of the coming instant.</summary>
    public virtual void Foresee(long time)
    {
    }

    /// <summary>Answers a read of a device in its place, if it can.</summary>
    public virtual bool TryRead(uint address, bool isMemory, Span<byte> value) => false;

    /// <summary>Gives the inputs the values that they have in the coming instant.</summary>
    public virtual void ApplyValues(Machine machine)
    {
    }
}

/// <summary>Who judges whether a job has kept its LET.</summary>
internal interface ISettler
{
    /// <summary>At the end of a job's LET, leaves it completed or abandoned, unless the run is stopping.</summary>
    /// <returns>Whether it missed the LET.</returns>
    bool Settle(Job job);
}

/// <summary>Who executes jobs in real time. Without one, a job runs where it is released.</summary>
internal interface IExecutor : ISettler
{
    /// <summary>Whether the calling thread is the one that runs the instants.</summary>
    bool IsMachineThread { get; }

    /// <summary>The logical time of an event that the calling thread raises now.</summary>
    long StampOfEvent();

    /// <summary>
    /// Marks a job as released, and has it run. <paramref name="let"/> is its LET, or the least that it can be.
    /// <paramref name="shortestLet"/> is that of its <see cref="JobUse"/>, which may be a microsecond less.
    /// </summary>
    void Start(Job job, long let, long shortestLet);

    /// <summary>Marks a job as released, and has it run below all others.</summary>
    void StartInBackground(BackgroundJob job);

    /// <summary>Gives up a job whose language rules out waiting for it, because it is late or no longer wanted.</summary>
    void Dismiss(Job job, bool isLate);

    /// <summary>Ends the wait of the machine's thread, so that it looks again at what to do next.</summary>
    void Wake();
}

/// <summary>Who shares the results of a job with other nodes.</summary>
internal interface IResultSink
{
    /// <param name="job">The job.</param>
    /// <param name="let">The time until its result appears, or for a background job until it first can.</param>
    void Released(Job job, long let);

    /// <summary>The last run will have no result.</summary>
    void Cancelled();

    /// <summary>
    /// Takes the private copies if the run counts, and then calls <see cref="Job.MarkCompleted"/>.
    /// It is called on the thread that ran the job.
    /// </summary>
    void Completed(Job job, bool counts);
}
