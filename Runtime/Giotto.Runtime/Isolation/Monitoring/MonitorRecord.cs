namespace Giotto.Isolation;

/// <summary>
/// What a run tells its monitors. Each record begins with one of these and a logical time, and goes on as is said here.
/// A value is its text in a trace, which also names its fields.
/// </summary>
internal enum MonitorRecord
{
    /// <summary>A row of the trace: how many came before it, its kind, its name and its value.</summary>
    Row,

    /// <summary>As <see cref="Row"/>, with an empty value in place of one that is too large.</summary>
    LargeRow,

    /// <summary>A value that still holds, for a monitor that has missed its row: the kind, the name and the value.</summary>
    Held,

    /// <summary>An instant: its lateness in nanoseconds.</summary>
    Instant,

    /// <summary>A sign of life. All instants before its time have been told.</summary>
    Beat,

    /// <summary>The lateness since the start at p50, p90, p99 and at most, in nanoseconds, and any stall as text.</summary>
    Figures,

    /// <summary>A task since the start: its name, its runs, its worst time in nanoseconds, its runs above the wcet and its overruns.</summary>
    Task,

    /// <summary>The number of a request, and as text why it was refused, if it was.</summary>
    Answer,

    /// <summary>The last record, with the run's error as text if it has one.</summary>
    End,
}
