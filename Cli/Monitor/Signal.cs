using Giotto.Isolation;

namespace Giotto.Cli.Monitor;

/// <summary>What a plot can be of.</summary>
internal enum SignalSource
{
    /// <summary>A port, a parameter, an event, or the mode of a module.</summary>
    Value,

    /// <summary>The runs of a task.</summary>
    Task,

    Lateness,
}

/// <summary>Something that has values over time, whatever the kinds of its rows.</summary>
internal sealed class Signal(string name, PortDescription? port)
{
    public string Name { get; } = name;

    public PortDescription? Port { get; } = port;

    public bool IsText => Port?.IsText == true;

    /// <summary>The kind of its last row, or null if it has had none and may never have one.</summary>
    public string? Kind { get; set; } = port?.Kind;

    /// <summary>Whether its rows are occurrences, whose values do not hold.</summary>
    public bool IsEvent => Kind is "event" or "signal";

    /// <summary>The text of its last value, or null if that is not known.</summary>
    public string? Latest { get; set; }

    public bool IsTooLarge { get; set; }

    /// <summary>How many gaps the run had at its last row. If there are more now, a later value may be missing.</summary>
    public long GapsBefore { get; set; }
}

/// <summary>All rows that have one kind and one name.</summary>
/// <param name="Kind">As in a trace.</param>
/// <param name="Name">As in a trace.</param>
/// <param name="Signal">What they are values of, if they are.</param>
/// <param name="Role">Why they are kept.</param>
internal sealed record Track(string Kind, string Name, Signal? Signal, TrackRole Role);

internal enum TrackRole
{
    /// <summary>They are rows of the run's trace.</summary>
    Traced,

    /// <summary>They are rows of the trace whose values were too large to publish.</summary>
    TooLarge,

    /// <summary>They give values whose own rows were missed, and the defaults of parameters.</summary>
    Held,

    /// <summary>They are for plots only.</summary>
    Measured,

    /// <summary>Each stands for missing rows, whose number is its value.</summary>
    Gap,
}
