namespace Giotto;

/// <summary>What a row of a trace records. Later releases may add kinds.</summary>
public enum TraceKind
{
    /// <summary>A sample of the sensor <c>Module.port</c>.</summary>
    Sensor,

    /// <summary>The release of the task <c>Module.task</c>. It has no value.</summary>
    Release,

    /// <summary>
    /// A value published on <c>Module.task.port</c>, or in xGiotto <c>Program.port</c>, at the end of a LET.
    /// </summary>
    Output,

    /// <summary>The initial value or an update of the actuator <c>Module.port</c>.</summary>
    Actuator,

    /// <summary>The module entered the mode whose name is the value.</summary>
    Mode,

    /// <summary>The task <c>Module.task</c> missed its LET. It has no value.</summary>
    Overrun,

    /// <summary>An occurrence of the event <c>Program.event</c>.</summary>
    Event,

    /// <summary>
    /// The value of the remote task <c>Module.task</c> had not come, and its last one was held. It has no value.
    /// </summary>
    Miss,

    /// <summary>E machine code called the function <c>Machine.function</c>. It has no value.</summary>
    Call,

    /// <summary>
    /// A scheduled call of <c>Machine.function</c> ended, or a run of a background task that has no outputs.
    /// The value is <c>completed</c>, <c>discarded</c> or <c>terminated</c>.
    /// </summary>
    Completion,

    /// <summary>An E machine emitted the output signal <c>Machine.signal</c>. It has no value.</summary>
    Signal,

    /// <summary>The actuator <c>Module.port</c> got its safe value, at the end of the run.</summary>
    Safe,

    /// <summary>
    /// A run of the task <c>Module.task</c> does not count. The value is <c>late</c> or <c>exception</c> at the end of
    /// its LET, or <c>busy</c> for a release that was dropped because the run before had not returned.
    /// </summary>
    Skip,

    /// <summary>A switch cancelled the running invocation of the task <c>Module.task</c>. It has no value.</summary>
    Abort,

    /// <summary>The parameter <c>Module.name</c> was set, and has this value from this instant on.</summary>
    Parameter,

    /// <summary>
    /// The state port <c>Module.task.port</c> after a run in the background, if another mode gives that task a LET.
    /// </summary>
    State,
}
