using System.ComponentModel;
using Giotto.Kernel;
using Giotto.Tdl;

namespace Giotto.CompilerServices;

/// <summary>Gives a function its <see cref="TaskTime"/>. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TaskClock
{
    private readonly Machine _machine;

    internal TaskClock(Machine machine) => _machine = machine;

    /// <summary>The activity for which the function is called. Null while the initial values are set.</summary>
    internal ActivityTimes? Activity { get; set; }

    /// <summary>The time of a call that belongs to no activity.</summary>
    public TaskTime ReadInstant() => new(Span(_machine.Now), default, default);

    /// <summary>The time of a call in the current instant.</summary>
    public TaskTime Read() =>
        Activity is { } activity ? new(Span(_machine.Now), Span(activity.Slot), Span(activity.Let)) : ReadInstant();

    private static TimeSpan Span(long microseconds) => new(microseconds * TimeSpan.TicksPerMicrosecond);
}
