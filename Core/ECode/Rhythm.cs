namespace Giotto.ECode;

/// <summary>
/// When the slots of an activity begin, counted from the entry of its mode: slot k at
/// offset + floor(k × period / frequency). The formula also holds for a negative k.
/// </summary>
internal readonly record struct Rhythm(long Period, int Frequency, long Offset)
{
    public long ShortestSlot => Period / Frequency;

    public long LongestSlot => ShortestSlot + (IsEven ? 0 : 1);

    /// <summary>Whether all slots have one length.</summary>
    public bool IsEven => Period % Frequency == 0;

    /// <summary>When a slot begins.</summary>
    public long At(long slot)
    {
        // In parts, so that no product overflows.
        var inPeriod = slot - Arithmetic.RoundDown(slot, Frequency);
        var periodStart = (slot - inPeriod) / Frequency * Period;
        return Offset + periodStart + (inPeriod * ShortestSlot) + (inPeriod * (Period % Frequency) / Frequency);
    }

    /// <summary>The last slot that begins at or before a time.</summary>
    public long SlotAt(long time)
    {
        var periodStart = Arithmetic.RoundDown(time - Offset, Period);
        var elapsed = time - Offset - periodStart + 1;
        var inPeriod = elapsed <= int.MaxValue
            ? ((elapsed * Frequency) - 1) / Period
            : (long)((((decimal)elapsed * Frequency) - 1) / Period);
        return (periodStart / Period * Frequency) + inPeriod;
    }

    /// <summary>The first beginning of a slot after a time.</summary>
    public long After(long time) => At(SlotAt(time) + 1);
}
