using System.Text;
using Giotto.Kernel;

namespace Giotto.Tracing;

/// <summary>
/// Puts the rows of the machine's thread on their way to a file, and decides what happens if that is slow or fails.
/// </summary>
internal sealed class TraceFile
{
    private const int LongRow = 1 << 12;

    private static readonly TimeSpan ClosingPatience = TimeSpan.FromSeconds(2);

    private readonly Machine _machine;
    private readonly TraceSettings _settings;
    private readonly TraceRing _ring;
    private readonly UserFunction _waiting;
    private readonly RowFormatter _marks = new();
    private readonly byte[] _newPart;
    private byte[] _encoded = new byte[4096];
    private long _partSize;
    private long _unmarkedDrops;

    public TraceFile(Machine machine, TraceSettings settings, IEnumerable<string> patterns)
    {
        _machine = machine;
        _settings = settings;
        _waiting = new UserFunction(null, $"the writing of the trace '{settings.Path}'");
        _ring = new TraceRing(settings, machine.LargestValue, Failed);
        _newPart = [TraceRing.NewPart, .. Encoding.UTF8.GetBytes(RowFormatter.Beginning(patterns))];
        _partSize = EmptyPartSize;
        _ring.Put(_newPart.AsSpan(1));
    }

    /// <summary>The rows that were left out.</summary>
    public long Dropped { get => Untorn.Read(ref field); private set => Untorn.Write(ref field, value); }

    public GiottoException? Error => _ring.Error;

    private int EmptyPartSize => _newPart.Length - 1;

    public void Write(ReadOnlySpan<char> row)
    {
        if (_settings.Policy == TracePolicy.Drop && !HasRoomAfterDrops(MostBytes(row)))
        {
            Dropped++;
            _unmarkedDrops++;
            return;
        }

        WriteWhole(row);
    }

    /// <summary>Finishes the file with these rows. Any thread may call it.</summary>
    public GiottoException? Close(string lastRows)
    {
        var mark = _unmarkedDrops == 0 ? [] : new RowFormatter().FormatDropped(_machine.Now, _unmarkedDrops);
        var bytes = Encoding.UTF8.GetBytes(string.Concat(mark, lastRows));
        var startsPart = bytes.Length > 0 && _partSize + bytes.Length > _settings.PartSize;
        return _ring.Close(startsPart ? [.. _newPart, .. bytes] : bytes, ClosingPatience);
    }

    // Counting is worth its time only for a long row.
    private static int MostBytes(ReadOnlySpan<char> row) =>
        row.Length <= LongRow ? Encoding.UTF8.GetMaxByteCount(row.Length) : Encoding.UTF8.GetByteCount(row);

    // Once rows are lost, it goes on only when the file has caught up by half, so that gaps are few.
    private bool HasRoomAfterDrops(int bytes)
    {
        var needed = bytes + _newPart.Length;
        if (_ring.Room < needed + (_unmarkedDrops > 0 ? _ring.Capacity / 2 : 0))
        {
            return _ring.Error is not null;
        }

        if (_unmarkedDrops > 0)
        {
            WriteWhole(_marks.FormatDropped(_machine.Now, _unmarkedDrops));
            _unmarkedDrops = 0;
        }

        return true;
    }

    private void WriteWhole(ReadOnlySpan<char> row)
    {
        if (3L * row.Length > _encoded.Length && MostBytes(row) is var needed && needed > _encoded.Length)
        {
            _encoded = new byte[2 * needed];
        }

        var bytes = _encoded.AsSpan(0, Encoding.UTF8.GetBytes(row, _encoded));
        if (_partSize + bytes.Length > _settings.PartSize && _partSize > EmptyPartSize)
        {
            _partSize = EmptyPartSize;
            Put(_newPart);
        }

        _partSize += bytes.Length;
        Put(bytes);
    }

    private void Put(ReadOnlySpan<byte> bytes)
    {
        if (_ring.Room >= bytes.Length)
        {
            _ring.Put(bytes);
            return;
        }

        // A row that is larger than the ring goes in pieces. The whole wait is one call, so that a stall can name it.
        _machine.Calls.Enter(_waiting);
        while (!bytes.IsEmpty && _ring.Error is null && !_machine.Calls.IsShut)
        {
            var piece = bytes[..Math.Min(bytes.Length, _ring.Capacity / 2)];
            if (_ring.Room >= piece.Length)
            {
                _ring.Put(piece);
                bytes = bytes[piece.Length..];
            }
            else
            {
                _ring.WaitForRoom();
            }
        }

        _machine.Calls.Leave();
    }

    private void Failed(GiottoException error)
    {
        if (_settings.Policy is null)
        {
            _machine.Fail(error);
        }
        else if (!_machine.IsOver)
        {
            _machine.Warn($"{error.Message} Control goes on without it.");
        }
    }
}
