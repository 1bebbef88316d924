using Giotto.ECode;

namespace Giotto.Tdl;

/// <summary>A driver that recurs in a rhythm, from the slot <paramref name="first"/> on.</summary>
internal sealed class Beat(int driver, Rhythm rhythm, int first)
{
    private long _slot;

    public int Driver { get; } = driver;

    /// <summary>When it is next due, counted from the entry of the mode.</summary>
    public long Time { get; private set; }

    public bool IsDue { get; set; }

    public void Restart() => Time = rhythm.At(_slot = first);

    public void Advance() => Time = rhythm.At(++_slot);
}

/// <summary>Goes from instant to instant of a mode by its tables, and knows what is due in each.</summary>
internal sealed class ModeWalk
{
    public ModeWalk(ECodeModule code, Mode mode)
    {
        var terminators = new int[code.Tasks.Count];
        for (var id = 0; id < code.Drivers.Count; id++)
        {
            if (code.Drivers[id] is TerminateDriver terminate)
            {
                terminators[terminate.Task] = id;
            }
        }

        Beat Beginning(ModeActivity activity) => new(activity.Driver, mode.RhythmOf(activity), activity.FirstSlot);

        Beat End(Invocation invocation) => new(
            terminators[invocation.Task],
            mode.RhythmOf(invocation) with { Offset = invocation.Offset + (invocation.Let ?? 0) },
            first: invocation.Let is null ? 1 : 0);

        Beats =
        [
            .. mode.Invocations.Select(End),
            .. mode.Updates.Select(Beginning),
            .. mode.Switches.Select(Beginning),
            .. mode.Invocations.Select(Beginning),
        ];
        Restart();
    }

    /// <summary>In the order of the phases, and within each in that of the text.</summary>
    public Beat[] Beats { get; }

    /// <summary>The time of the current instant, counted from the entry of the mode.</summary>
    public long Time { get; private set; }

    /// <summary>Goes to the entry of the mode.</summary>
    public void Restart()
    {
        Time = 0;
        foreach (var beat in Beats)
        {
            beat.Restart();
            beat.IsDue = beat.Time == 0;
        }
    }

    /// <summary>Goes to the next instant of a mode that has activities.</summary>
    /// <returns>The time from the last one.</returns>
    public long Advance()
    {
        var next = long.MaxValue;
        foreach (var beat in Beats)
        {
            if (beat.IsDue)
            {
                beat.Advance();
            }

            next = Math.Min(next, beat.Time);
        }

        foreach (var beat in Beats)
        {
            beat.IsDue = beat.Time == next;
        }

        var delay = next - Time;
        Time = next;
        return delay;
    }
}
