namespace Giotto.Isolation;

/// <summary>
/// The newest of the records that one thread writes for one thread of another process. Nobody waits, retries or
/// allocates: of three slots the writer owns one and the reader one, and each swaps its own with the third.
/// </summary>
internal sealed class LatestRecord
{
    private const int Slots = 3;
    private const int SlotBits = 3;
    private const int IsNew = 4;
    private const int Header = 8;

    private readonly SharedBlock _block;
    private readonly int _slotSize;

    // New memory is all zeros, which names the slot 0 as the spare one.
    private int _writing = 1;
    private int _reading = 2;

    /// <param name="block">Of the size that <see cref="SizeFor"/> gives.</param>
    public LatestRecord(SharedBlock block)
    {
        _block = block;
        _slotSize = (block.Length - SharedBlock.CacheLine) / Slots;
    }

    /// <summary>Where the writer puts the next record.</summary>
    public Span<byte> Room => _block.Bytes(StartOf(_writing) + Header, _slotSize - Header);

    /// <summary>The record that the reader took last, which is empty before the first.</summary>
    /// <exception cref="GiottoException">Its length is damaged.</exception>
    public ReadOnlySpan<byte> Current
    {
        get
        {
            var length = Volatile.Read(ref _block.Word(StartOf(_reading)));
            return (uint)length <= _slotSize - Header
                ? _block.Bytes(StartOf(_reading) + Header, length)
                : throw IsolationErrors.Damaged();
        }
    }

    /// <summary>A word that the reader may set, to tell the writer how far it has got.</summary>
    public int Receipt
    {
        get => Volatile.Read(ref _block.Word(sizeof(int)));
        set => Volatile.Write(ref _block.Word(sizeof(int)), value);
    }

    private ref int Spare => ref _block.Word(0);

    /// <summary>The size for records of up to so many bytes.</summary>
    public static int SizeFor(int bytes) =>
        checked(SharedBlock.CacheLine + (Slots * ((Header + bytes + SharedBlock.CacheLine - 1) & -SharedBlock.CacheLine)));

    /// <summary>Has the first bytes of each slot mapped.</summary>
    public void Touch(int bytes)
    {
        for (var slot = 0; slot < Slots; slot++)
        {
            _block.Touch(StartOf(slot), Math.Min(bytes, _slotSize));
        }
    }

    /// <summary>Makes so many bytes of <see cref="Room"/> the newest record.</summary>
    public void Publish(int length)
    {
        _block.Word(StartOf(_writing)) = length;
        _writing = SlotOf(Interlocked.Exchange(ref Spare, _writing | IsNew));
    }

    /// <returns>Whether there was a newer record, which is now <see cref="Current"/>.</returns>
    public bool TryTake()
    {
        if ((Volatile.Read(ref Spare) & IsNew) == 0)
        {
            return false;
        }

        _reading = SlotOf(Interlocked.Exchange(ref Spare, _reading));
        return true;
    }

    private static int SlotOf(int word) => (word & SlotBits) % Slots;

    private int StartOf(int slot) => SharedBlock.CacheLine + (slot * _slotSize);
}
