using Giotto.ECode;

namespace Giotto.Tdl;

/// <summary>The times of an activity around the current instant, while its module is in its mode or leaves it.</summary>
internal sealed class ActivityTimes(TdlModule module, int modeId, Mode mode, ModeActivity entry)
{
    private readonly Rhythm _rhythm = mode.RhythmOf(entry);
    private readonly long _evenSlot = mode.Period % entry.Frequency == 0 ? mode.Period / entry.Frequency : 0;

    // -1 if the LET is the slot.
    private readonly long _let = entry is Invocation { IsBackground: false } invocation ? invocation.Let ?? -1 : 0;

    /// <summary>The length of the slot that begins now.</summary>
    public long Slot => _evenSlot > 0 ? _evenSlot : LengthOf(CurrentSlot);

    /// <summary>The length of the slot that ends now.</summary>
    public long LastSlot => _evenSlot > 0 ? _evenSlot : LengthOf(CurrentSlot - 1);

    /// <summary>The LET that begins now, or 0 if the activity has none.</summary>
    public long Let => _let < 0 ? Slot : _let;

    public long ShortestLet { get; } = entry is Invocation task ? mode.ShortestLetOf(task) : 0;

    private long Entry => module.EntryTimes[modeId];

    private long CurrentSlot => _rhythm.SlotAt(module.Machine.Now - Entry);

    /// <summary>The logical time at which its next slot after this one begins.</summary>
    public long After(long time) => Entry + _rhythm.After(time - Entry);

    private long LengthOf(long slot) => _rhythm.At(slot + 1) - _rhythm.At(slot);
}
