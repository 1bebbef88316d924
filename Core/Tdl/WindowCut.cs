using Giotto.ECode;

namespace Giotto.Tdl;

/// <summary>How many more times of switches may be compared with windows, so that no input takes long.</summary>
internal sealed class CheckBudget(long checks)
{
    public bool TryTake() => --checks >= 0;
}

/// <summary>A time of a switch that lies strictly inside a window, counted from the entry of the mode.</summary>
internal sealed record WindowCut(long Time, long Release, long End)
{
    private const int FreeChecks = 200;

    /// <summary>Stands for a search that was given up.</summary>
    public static WindowCut Unknown { get; } = new(-1, -1, -1);

    /// <summary>The first cut, or null if there is none. Only a long search uses up checks.</summary>
    public static WindowCut? Find(Mode mode, ModeSwitch change, Invocation window, CheckBudget checks)
    {
        if (change.Offset == window.Offset && window.Frequency % change.Frequency == 0)
        {
            return null;
        }

        // Both repeat after period / rounds. A window may reach into the next round, so two are searched.
        var rounds = Arithmetic.Divisor(Arithmetic.Divisor(change.Frequency, window.Frequency), mode.Period);
        var switches = mode.RhythmOf(change);
        var releases = mode.RhythmOf(window);
        for (long slot = change.FirstSlot; slot <= 2L * change.Frequency / rounds; slot++)
        {
            var time = switches.At(slot);
            var running = releases.SlotAt(time - 1);
            if (running >= 0 && mode.EndOf(window, running) is var end && end > time)
            {
                return new WindowCut(time, releases.At(running), end);
            }

            if (slot > FreeChecks && !checks.TryTake())
            {
                return Unknown;
            }
        }

        return null;
    }
}
