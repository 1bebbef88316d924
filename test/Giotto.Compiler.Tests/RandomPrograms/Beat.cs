namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>When an activity is due, counted from the entry of its mode.</summary>
internal sealed record Beat(long Period, long Frequency, long Offset, long? Let)
{
    public static Beat Of(ModeModel mode, Activity activity, Func<Source, int> valueOf) => new(
        valueOf(mode.Period),
        valueOf(activity.Frequency),
        activity.Offset is null ? 0 : valueOf(activity.Offset),
        activity.Let is null ? null : valueOf(activity.Let));

    public long Start(long k) => Offset + (k * Period / Frequency);

    public long End(long k) => Let is { } let ? Start(k) + let : Start(k + 1);

    /// <summary>The number of the first slot that starts at or after a time.</summary>
    public long SlotFrom(long time)
    {
        var k = Math.Max(0, (time - Offset) * Frequency / Period);
        while (Start(k) < time)
        {
            k++;
        }

        return k;
    }

    public long NextStart(long after) => Start(SlotFrom(after + 1));

    public long NextEnd(long after)
    {
        var k = Math.Max(0, SlotFrom(after) - 1);
        while (End(k) <= after)
        {
            k++;
        }

        return End(k);
    }

    /// <summary>Whether a switch with this beat is ever strictly inside a window. Three periods show all cases.</summary>
    public bool Cuts(Beat invocation)
    {
        for (var i = 0; i <= 3 * Frequency; i++)
        {
            for (var k = 0; invocation.Start(k) < Start(i); k++)
            {
                if (Start(i) < invocation.End(k))
                {
                    return true;
                }
            }
        }

        return false;
    }
}
