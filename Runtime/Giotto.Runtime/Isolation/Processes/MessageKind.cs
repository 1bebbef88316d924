namespace Giotto.Isolation;

/// <summary>What the app's process and the machine's tell each other, apart from the values in their shared memory.</summary>
internal enum MessageKind
{
    /// <summary>To the child, first: what to run, and how.</summary>
    Launch,

    /// <summary>To the child: end the run, with the other nodes if there are any.</summary>
    End,

    /// <summary>To the child: end the run now.</summary>
    Stop,

    /// <summary>To the child: there are events in the ring.</summary>
    Events,

    /// <summary>To the child: write a snapshot.</summary>
    Snapshot,

    /// <summary>Either way: the business of an <c>IHostLink</c>.</summary>
    Host,

    /// <summary>To the parent, several times a second: the process lives.</summary>
    Alive,

    /// <summary>In place of <see cref="Alive"/>: logical time advances, too.</summary>
    Advancing,

    /// <summary>To the parent: a debugger is attached, so that silence means nothing from now on.</summary>
    Debugged,

    /// <summary>To the parent: time 0 is next.</summary>
    Ready,

    /// <summary>To the parent: a warning.</summary>
    Warning,

    /// <summary>To the parent: a call on an LF port was answered or canceled.</summary>
    Answer,

    /// <summary>To the parent: the safe values are set.</summary>
    Safe,

    /// <summary>To the parent, last: how the run ended.</summary>
    Ended,
}
