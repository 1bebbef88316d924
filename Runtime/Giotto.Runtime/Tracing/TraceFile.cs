using System.Diagnostics.CodeAnalysis;
using System.Text;
using Giotto.Text;

namespace Giotto.Tracing;

/// <summary>
/// Takes text from the machine's thread into a ring, from which a thread of its own writes it. So the machine never waits for
/// the disk unless the ring is full, and the file can be finished while the machine's thread is stuck.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "Close ends the writer, which disposes the stream; a stuck machine may still use the events.")]
internal sealed class TraceFile
{
    private const int Capacity = 1 << 22;
    private const int FlushMilliseconds = 50;

    private readonly string _path;
    private readonly FileStream _stream;
    private readonly Thread _writer;
    private readonly byte[] _ring = new byte[Capacity];
    private readonly AutoResetEvent _wakeWriter = new(false);
    private readonly AutoResetEvent _hasRoom = new(false);
    private byte[] _encoded = new byte[4096];
    private long _produced;
    private long _consumed;
    private volatile bool _closing;
    private volatile GiottoException? _error;

    public TraceFile(string path)
    {
        try
        {
            (_path, _stream) = (path, new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0));
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            throw RunErrors.CannotOpen(path, "written", FileErrors.Reason(error, path));
        }

        // Touches every page now, and not in the middle of an instant.
        _ring.AsSpan().Fill((byte)' ');
        _writer = new Thread(WriteOut) { Name = "Giotto trace", IsBackground = true };
        _writer.Start();
    }

    public static bool AreSame(string first, string second)
    {
        static string Resolve(string path) => File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path);

        var comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        return File.Exists(first) && File.Exists(second) && string.Equals(Resolve(first), Resolve(second), comparison);
    }

    public void Write(ReadOnlySpan<char> text)
    {
        if (Encoding.UTF8.GetMaxByteCount(text.Length) is var most && most > _encoded.Length)
        {
            _encoded = new byte[2 * most];
        }

        for (var rest = _encoded.AsSpan(0, Encoding.UTF8.GetBytes(text, _encoded)); !rest.IsEmpty && !_closing;)
        {
            if (_error is { } error)
            {
                throw error;
            }

            var piece = rest[..Math.Min(rest.Length, Capacity / 2)];
            if (_produced + piece.Length - Volatile.Read(ref _consumed) <= Capacity)
            {
                Put(piece);
                rest = rest[piece.Length..];
            }
            else
            {
                _wakeWriter.Set();
                _hasRoom.WaitOne(FlushMilliseconds);
            }
        }
    }

    public GiottoException? Close()
    {
        _closing = true;
        _wakeWriter.Set();
        _writer.Join();
        return _error;
    }

    private void Put(ReadOnlySpan<byte> bytes)
    {
        var offset = (int)(_produced % Capacity);
        var fits = Math.Min(bytes.Length, Capacity - offset);
        bytes[..fits].CopyTo(_ring.AsSpan(offset));
        bytes[fits..].CopyTo(_ring);
        Volatile.Write(ref _produced, _produced + bytes.Length);
    }

    private void WriteOut()
    {
        try
        {
            using var stream = _stream;
            for (var last = false; !last;)
            {
                _wakeWriter.WaitOne(FlushMilliseconds);
                last = _closing;
                for (var end = Volatile.Read(ref _produced); _consumed < end; _hasRoom.Set())
                {
                    var offset = (int)(_consumed % Capacity);
                    var count = (int)Math.Min(end - _consumed, Capacity - offset);
                    stream.Write(_ring, offset, count);
                    Volatile.Write(ref _consumed, _consumed + count);
                }
            }
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            _error = RunErrors.TraceFailed(_path, FileErrors.Reason(error, _path));
        }
    }
}
