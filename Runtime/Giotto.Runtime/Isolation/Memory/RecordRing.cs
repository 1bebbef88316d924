namespace Giotto.Isolation;

/// <summary>
/// Records on their way from the threads of one process to one thread of another, in order. Nobody waits or allocates.
/// A writer reserves room, fills it, and stores the record's length last. The reader clears what it has read, so the
/// word where the next record will begin is 0 until that is whole.
/// </summary>
internal sealed class RecordRing
{
    private const int Data = SharedBlock.CacheLine;
    private const int Header = 8;

    // Stands where a record did not fit before the end of the ring.
    private const int Wrap = -1;

    private readonly SharedBlock _block;
    private readonly int _capacity;

    // Counts of bytes, which overflow harmlessly. Each side keeps its own, and only the reader's is also shared.
    private int _reserved;
    private int _read;
    private int _peeked;

    /// <param name="block">Of the size that <see cref="SizeFor"/> gives.</param>
    public RecordRing(SharedBlock block)
    {
        _block = block;
        _capacity = block.Length - Data;
    }

    /// <summary>The most bytes in one record.</summary>
    public int LongestRecord => (_capacity / 2) - Header;

    /// <summary>A glance that any thread of the reader's process may take.</summary>
    public bool IsEmpty => Volatile.Read(ref HeaderAt(Volatile.Read(ref _read))) == 0;

    private ref int SharedRead => ref _block.Word(0);

    /// <summary>The size of a ring that holds at least so many bytes.</summary>
    public static int SizeFor(int bytes) =>
        Data + (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)Math.Max(bytes, 64));

    public void Touch() => _block.Touch(0, _block.Length);

    /// <returns>False if the ring is too full. Otherwise the place must be committed.</returns>
    public bool TryReserve(long length, out Place place)
    {
        place = default;
        if (length > LongestRecord)
        {
            return false;
        }

        var size = SizeOf((int)length);
        int position, skipped;
        do
        {
            // In this order, the reader cannot seem to be ahead of the writers.
            var read = Volatile.Read(ref SharedRead);
            position = Volatile.Read(ref _reserved);
            var beforeEnd = _capacity - OffsetOf(position);
            skipped = size > beforeEnd ? beforeEnd : 0;
            if ((uint)(position - read) + (long)skipped + size > _capacity)
            {
                return false;
            }
        }
        while (Interlocked.CompareExchange(ref _reserved, position + skipped + size, position) != position);

        if (skipped > 0)
        {
            Volatile.Write(ref HeaderAt(position), Wrap);
        }

        place = new Place(position + skipped, (int)length);
        return true;
    }

    public Span<byte> BytesOf(Place place) => _block.Bytes(Data + OffsetOf(place.Position) + Header, place.Length);

    public void Commit(Place place) => Volatile.Write(ref HeaderAt(place.Position), Header + place.Length);

    /// <summary>Shows the oldest record, until <see cref="Remove"/> is called.</summary>
    /// <exception cref="GiottoException">The ring is damaged.</exception>
    public bool TryPeek(out ReadOnlySpan<byte> record)
    {
        var header = Volatile.Read(ref HeaderAt(_read));
        if (header == Wrap)
        {
            HeaderAt(_read) = 0;
            Release(_capacity - OffsetOf(_read));
            header = Volatile.Read(ref HeaderAt(_read));
        }

        if (header != 0 && (header < Header || header > _capacity - OffsetOf(_read)))
        {
            throw IsolationErrors.Damaged();
        }

        _peeked = header == 0 ? 0 : SizeOf(header - Header);
        record = header == 0 ? default : BytesOf(new Place(_read, header - Header));
        return header != 0;
    }

    public void Remove()
    {
        _block.Bytes(Data + OffsetOf(_read), _peeked).Clear();
        Release(_peeked);
        _peeked = 0;
    }

    private static int SizeOf(int length) => (Header + length + Header - 1) & -Header;

    private int OffsetOf(int position) => position & (_capacity - 1);

    private ref int HeaderAt(int position) => ref _block.Word(Data + OffsetOf(position));

    private void Release(int bytes)
    {
        _read += bytes;
        Volatile.Write(ref SharedRead, _read);
    }

    /// <summary>The room of one record.</summary>
    public readonly record struct Place(int Position, int Length);
}
