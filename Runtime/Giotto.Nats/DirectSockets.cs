using NATS.Client.Core;

namespace Giotto.Nats;

/// <summary>Makes the sockets of one node's client, which uses one at a time.</summary>
internal sealed class DirectSockets(Action? tuneThread) : INatsSocketConnectionFactory
{
    private DirectSocket? _current;
    private volatile bool _isClosed;

    public DirectSocket? Current => Volatile.Read(ref _current);

    /// <summary>Whether these options leave the socket to the client, and it is one of TCP.</summary>
    public static bool Suit(NatsOpts options) => options.SocketConnectionFactory is null
        && !options.Url.Contains("ws://", StringComparison.OrdinalIgnoreCase)
        && !options.Url.Contains("wss://", StringComparison.OrdinalIgnoreCase);

    public async ValueTask<INatsSocketConnection> ConnectAsync(Uri uri, NatsOpts opts, CancellationToken cancellationToken)
    {
        var socket = new DirectSocket();
        Interlocked.Exchange(ref _current, socket)?.Close();
        try
        {
            ObjectDisposedException.ThrowIf(_isClosed, this);
            await socket.ConnectAsync(uri, tuneThread, cancellationToken).ConfigureAwait(false);
            return socket;
        }
        catch
        {
            socket.Close();
            throw;
        }
    }

    /// <summary>Ends the threads of the last socket, whatever the client does.</summary>
    public void Close()
    {
        _isClosed = true;
        Interlocked.Exchange(ref _current, null)?.Close();
    }
}
