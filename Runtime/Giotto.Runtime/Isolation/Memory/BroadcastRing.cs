using System.Runtime.InteropServices;

namespace Giotto.Isolation;

/// <summary>
/// Records from one thread for any number of readers, of whom the writer knows nothing. It overwrites the oldest, so a
/// reader that is slow loses records and one that dies leaves nothing to repair. No record crosses the end of a page,
/// which gives a reader that has lost its place somewhere to go on.
/// </summary>
internal sealed class BroadcastRing
{
    public const int PageSize = 1 << 16;

    private const int Data = SharedBlock.CacheLine;
    private const int Header = sizeof(int);

    // The writer may be in the page of the head, or already in the next.
    private const int UnsafePages = 2;

    private readonly SharedBlock _block;
    private readonly int _capacity;

    // A count of bytes, which overflows harmlessly. The writer never reads the shared copy.
    private int _written;

    /// <param name="block">Of the size that <see cref="SizeFor"/> gives.</param>
    public BroadcastRing(SharedBlock block)
    {
        _block = block;
        _capacity = block.Length - Data;
    }

    private ref int Head => ref _block.Word(0);

    /// <param name="pages">A power of two, from 8 up.</param>
    public static int SizeFor(int pages) => Data + (pages * PageSize);

    /// <param name="record">Its length is a multiple of 4. One that does not fit into a page is left out.</param>
    public void Write(ReadOnlySpan<byte> record)
    {
        var size = Header + record.Length;
        if (size > PageSize)
        {
            return;
        }

        if (size > RestOfPage(_written))
        {
            _block.Word(OffsetOf(_written)) = 0;
            _written += RestOfPage(_written);
        }

        if (RestOfPage(_written) == PageSize)
        {
            // Readers must see the last head before they can see a byte of this page change.
            Interlocked.MemoryBarrier();
        }

        _block.Word(OffsetOf(_written)) = size;
        record.CopyTo(_block.Bytes(OffsetOf(_written) + Header, record.Length));
        _written += size;
        Volatile.Write(ref Head, _written);
    }

    private static int RestOfPage(int position) => PageSize - (position & (PageSize - 1));

    private int OffsetOf(int position) => Data + (position & (_capacity - 1));

    /// <summary>One thread's place in the ring. It begins with the oldest records that are still there.</summary>
    public sealed class Reader(BroadcastRing ring)
    {
        private readonly byte[] _copy = new byte[PageSize];
        private int _position;
        private int _next;
        private int _end;

        /// <summary>Gives the next record, which is valid until the next call.</summary>
        /// <exception cref="GiottoException">A page is damaged. The next call goes on behind that.</exception>
        public bool TryRead(out ReadOnlySpan<byte> record)
        {
            while (_next < _end || TryCopy())
            {
                var rest = _copy.AsSpan(_next.._end);
                _next = _end;
                if (!MemoryMarshal.TryRead(rest, out int size) || (size != 0 && (size < Header || size > rest.Length)))
                {
                    _position += RestOfPage(_position) % PageSize;
                    throw IsolationErrors.Damaged();
                }

                if (size != 0)
                {
                    _next = _end - rest.Length + size;
                    record = rest[Header..size];
                    return true;
                }
            }

            record = default;
            return false;
        }

        // Takes what is new in one page, and then makes sure that the writer has not come round to it meanwhile.
        private bool TryCopy()
        {
            var head = Volatile.Read(ref ring.Head);
            if (_position - head is >= 0 and < PageSize)
            {
                return false;
            }

            if (IsOvertaken(head))
            {
                _position = head + RestOfPage(head) - (ring._capacity / 4 * 3);
            }

            var length = Math.Min(head - _position, RestOfPage(_position));
            ring._block.Bytes(ring.OffsetOf(_position), length).CopyTo(_copy);
            Interlocked.MemoryBarrier();
            if (IsOvertaken(Volatile.Read(ref ring.Head)))
            {
                return false;
            }

            _position += length;
            _next = 0;
            _end = length;
            return true;
        }

        private bool IsOvertaken(int head) => (uint)(head - _position) > ring._capacity - (UnsafePages * PageSize);
    }
}
