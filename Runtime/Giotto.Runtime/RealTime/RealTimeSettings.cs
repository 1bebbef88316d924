namespace Giotto;

/// <summary>How released tasks share the processors.</summary>
public enum SchedulingPolicy
{
    /// <summary>
    /// A task with a shorter LET preempts one with a longer LET. Tasks with equal LETs start in order of release.
    /// </summary>
    DeadlineMonotonic,

    /// <summary>One thread for each processor takes the task whose LET ends first, and runs it to its end.</summary>
    NonPreemptiveEdf,

    /// <summary>
    /// Tasks run on the machine's own thread as they are released. It costs least, and suits only very short tasks.
    /// </summary>
    Inline,
}

/// <summary>What a run does when it finds itself more than 100 ms behind, as after a breakpoint.</summary>
public enum PausePolicy
{
    /// <summary>It runs the instants that it missed as fast as it can, so logical time stays tied to the clock.</summary>
    CatchUp,

    /// <summary>
    /// It goes on at the normal pace, and logical time stays behind the clock by the length of the pause.
    /// </summary>
    Shift,
}

/// <summary>A missed LET.</summary>
/// <param name="Task">The task, as <c>Module.task</c>.</param>
/// <param name="Time">The logical time at which the LET ended.</param>
/// <param name="ReleaseDelay">
/// How late the machine released the task. If it is large, the cause lies before this task.
/// </param>
public readonly record struct Overrun(string Task, TimeSpan Time, TimeSpan ReleaseDelay);

/// <summary>
/// What the user's options say about real time. A null <paramref name="PausePolicy"/> shifts under a debugger.
/// </summary>
internal sealed record RealTimeSettings(
    OverrunPolicy OverrunPolicy,
    Action<Overrun>? OnOverrun,
    SchedulingPolicy Scheduling,
    PausePolicy? PausePolicy,
    TimeSpan? MaxStall,
    TimeSpan? MaxSpin,
    IServiceProvider? Services);
