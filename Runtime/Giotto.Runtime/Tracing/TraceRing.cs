using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using Giotto.Text;

namespace Giotto.Tracing;

/// <summary>
/// Takes bytes from one thread into a ring, from which a thread of its own writes them. So the machine never waits
/// for the disk unless the ring is full, and the file can be finished while the machine's thread is stuck.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The writer disposes the files; a stuck machine may still use the events.")]
internal sealed class TraceRing
{
    /// <summary>Stands where a new file begins. UTF-8 never has this byte.</summary>
    public const byte NewPart = 0xFF;

    private const int LeastCapacity = 1 << 22;
    private const int FlushMilliseconds = 50;
    private const int LongestWrite = 1 << 18;

    private readonly TraceSettings _settings;
    private readonly TraceDisk _disk;
    private readonly Action<GiottoException> _failed;
    private readonly Thread _writer;
    private readonly byte[] _ring;
    private readonly AutoResetEvent _wakeWriter = new(false);
    private readonly AutoResetEvent _hasRoom = new(false);
    private long _produced;
    private long _consumed;
    private volatile byte[]? _lastBytes;
    private volatile GiottoException? _error;

    /// <param name="settings">The file.</param>
    /// <param name="largestValue">The bytes of the largest port. Its row fits into half of the ring.</param>
    /// <param name="failed">Told once, on the writer's thread, if the file cannot be written.</param>
    public TraceRing(TraceSettings settings, int largestValue, Action<GiottoException> failed)
    {
        Capacity = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(LeastCapacity, 4 * largestValue));
        _ring = GC.AllocateUninitializedArray<byte>(Capacity);
        _settings = settings;
        _failed = failed;
        _disk = new TraceDisk(settings);

        // Real time touches every page now, and not in the middle of an instant.
        _ring.AsSpan(0, settings.Policy is null ? 0 : Capacity).Clear();
        _writer = new Thread(WriteOut) { Name = "Giotto trace", IsBackground = true };
        _writer.Start();
    }

    public int Capacity { get; }

    public GiottoException? Error => _error;

    public int Room => Capacity - (int)(_produced - Volatile.Read(ref _consumed));

    /// <summary>Adds bytes for which there is <see cref="Room"/>.</summary>
    public void Put(ReadOnlySpan<byte> bytes)
    {
        var offset = (int)(_produced & (Capacity - 1));
        var fits = Math.Min(bytes.Length, Capacity - offset);
        bytes[..fits].CopyTo(_ring.AsSpan(offset));
        if (fits < bytes.Length)
        {
            bytes[fits..].CopyTo(_ring);
        }

        // A fast run does not leave the writer asleep until the ring is full.
        var crossesMark = (_produced ^ (_produced + bytes.Length)) >= LeastCapacity / 4;
        Volatile.Write(ref _produced, _produced + bytes.Length);
        if (crossesMark)
        {
            _wakeWriter.Set();
        }
    }

    /// <summary>Waits a moment for the writer.</summary>
    public void WaitForRoom()
    {
        _wakeWriter.Set();
        _hasRoom.WaitOne(FlushMilliseconds);
    }

    /// <summary>
    /// Writes what the ring holds and then <paramref name="lastBytes"/>, for as long as the file takes any.
    /// </summary>
    /// <param name="lastBytes">They do not pass through the ring, so any thread may call this.</param>
    /// <param name="patience">How long the file may take nothing.</param>
    public GiottoException? Close(byte[] lastBytes, TimeSpan patience)
    {
        _lastBytes = lastBytes;
        _wakeWriter.Set();
        for (var seen = -1L; Volatile.Read(ref _consumed) != seen;)
        {
            seen = Volatile.Read(ref _consumed);
            if (_writer.Join(patience))
            {
                return _error;
            }
        }

        return RunErrors.TraceFailed(
            _settings.Path,
            $"the file has taken nothing for {Wording.Time((long)patience.TotalMicroseconds)}");
    }

    private void WriteOut()
    {
        try
        {
            using var disk = _disk;
            byte[]? last = null;
            while (last is null)
            {
                _wakeWriter.WaitOne(FlushMilliseconds);
                last = _lastBytes;
                for (var end = Volatile.Read(ref _produced); _consumed < end; _hasRoom.Set())
                {
                    var offset = (int)(_consumed & (Capacity - 1));
                    var count = (int)Math.Min(end - _consumed, Math.Min(Capacity - offset, LongestWrite));
                    Write(_ring.AsSpan(offset, count));
                    Volatile.Write(ref _consumed, _consumed + count);
                }
            }

            Write(last);
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            _error = RunErrors.TraceFailed(_settings.Path, FileErrors.Reason(error, _settings.Path));
            _failed(_error);
        }
    }

    private void Write(ReadOnlySpan<byte> bytes)
    {
        while (_settings.PartSize is not null && bytes.IndexOf(NewPart) is >= 0 and var end)
        {
            _disk.Write(bytes[..end]);
            _disk.Rotate();
            bytes = bytes[(end + 1)..];
        }

        _disk.Write(bytes);
    }
}
