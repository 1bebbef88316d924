using Giotto.CompilerServices;
using Giotto.Tracing;

namespace Giotto;

/// <summary>What a row of a trace records. Later releases may add kinds.</summary>
public enum TraceKind
{
    /// <summary>A sample of the sensor <c>Module.port</c>.</summary>
    Sensor,

    /// <summary>The release of the task <c>Module.task</c>. It has no value.</summary>
    Release,

    /// <summary>A value published on <c>Module.task.port</c>, or in xGiotto <c>Program.port</c>, at the end of a LET.</summary>
    Output,

    /// <summary>The initial value or an update of the actuator <c>Module.port</c>.</summary>
    Actuator,

    /// <summary>The module entered the mode whose name is the value.</summary>
    Mode,

    /// <summary>The task <c>Module.task</c> missed its LET. It has no value.</summary>
    Overrun,

    /// <summary>An occurrence of the event <c>Program.event</c>.</summary>
    Event,

    /// <summary>The value of the remote task <c>Module.task</c> had not come, and its last one was held. It has no value.</summary>
    Miss,

    /// <summary>E machine code called the function <c>Machine.function</c>. It has no value.</summary>
    Call,

    /// <summary>A scheduled call of <c>Machine.function</c> ended. The value is <c>completed</c>, <c>discarded</c> or <c>terminated</c>.</summary>
    Completion,

    /// <summary>An E machine emitted the output signal <c>Machine.signal</c>. It has no value.</summary>
    Signal,
}

/// <summary>One row of a run's trace. It is valid only during the call of a listener.</summary>
public readonly ref struct TraceEvent
{
    internal TraceEvent(long time, TraceKind kind, string name, Port? port, string? text) =>
        (Microseconds, Kind, Name, Port, Text) = (time, kind, name, port, text);

    /// <summary>The logical time.</summary>
    public TimeSpan Time => TimeSpan.FromMicroseconds(Microseconds);

    /// <summary>What happened.</summary>
    public TraceKind Kind { get; }

    /// <summary>The full name of the port, task or module.</summary>
    public string Name { get; }

    /// <summary>The value, boxed, or null if the kind has none. <see cref="TryGetValue"/> does not allocate.</summary>
    public object? Value => Port is null ? Text : Port.Boxed;

    internal long Microseconds { get; }

    internal Port? Port { get; }

    internal string? Text { get; }

    /// <summary>Gets the value if it has exactly the type <typeparamref name="T"/>.</summary>
    public bool TryGetValue<T>(out T value)
    {
        (var found, value) = Port?.ValueType == typeof(T) ? (true, Port.Read<T>()) : Text is T text ? (true, text) : (false, default(T)!);
        return found;
    }

    /// <summary>The row as a trace file holds it.</summary>
    public override string ToString() => new RowFormatter().Format(this).TrimEnd('\n').ToString();
}
