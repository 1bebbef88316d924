using System.Net.Sockets;
using System.Threading.Tasks.Sources;

namespace Giotto.Nats;

/// <summary>
/// Serves the client's reads on one thread, and continues the client there. So the thread that the system wakes for a
/// message also parses it and hands it to the node, and the thread pool has no part in that.
/// </summary>
internal sealed class SocketReceiver(Socket socket) : IValueTaskSource<int>
{
    private readonly object _gate = new();
    private ManualResetValueTaskSourceCore<int> _read;
    private Memory<byte>? _wanted;
    private bool _isClosed;

    /// <summary>The client has one read at a time.</summary>
    public ValueTask<int> ReceiveAsync(Memory<byte> buffer)
    {
        lock (_gate)
        {
            if (_isClosed)
            {
                return new ValueTask<int>(0);
            }

            _read.Reset();
            _wanted = buffer;
            Monitor.Pulse(_gate);
            return new ValueTask<int>(this, _read.Version);
        }
    }

    /// <summary>
    /// Returns once it is closed. It reads only when asked, since TLS takes the socket over after the greeting.
    /// </summary>
    public void Run()
    {
        while (NextRead() is { } buffer)
        {
            if (TryReceive(buffer.Span, out var count) is { } error)
            {
                _read.SetException(error);
            }
            else
            {
                _read.SetResult(count);
            }
        }
    }

    public void Close()
    {
        lock (_gate)
        {
            _isClosed = true;
            Monitor.Pulse(_gate);
        }
    }

    int IValueTaskSource<int>.GetResult(short token) => _read.GetResult(token);

    ValueTaskSourceStatus IValueTaskSource<int>.GetStatus(short token) => _read.GetStatus(token);

    void IValueTaskSource<int>.OnCompleted(
        Action<object?> continuation, object? state, short token, ValueTaskSourceOnCompletedFlags flags) =>
        _read.OnCompleted(continuation, state, token, flags);

    private Memory<byte>? NextRead()
    {
        lock (_gate)
        {
            while (_wanted is null && !_isClosed)
            {
                Monitor.Wait(_gate);
            }

            var wanted = _wanted;
            _wanted = null;
            return wanted;
        }
    }

    private Exception? TryReceive(Span<byte> buffer, out int count)
    {
        count = 0;
        try
        {
            var outcome = SocketError.WouldBlock;
            while (outcome == SocketError.WouldBlock)
            {
                socket.Poll(-1, SelectMode.SelectRead);
                count = socket.Receive(buffer, SocketFlags.None, out outcome);
            }

            return outcome == SocketError.Success ? null : new SocketException((int)outcome);
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            return error;
        }
    }
}
