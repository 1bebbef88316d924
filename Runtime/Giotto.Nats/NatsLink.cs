using System.Buffers;
using Giotto.Distribution;
using NATS.Client.Core;

namespace Giotto.Nats;

/// <summary>
/// One node's connection. The client connects, subscribes and reconnects. Over plain TCP a message goes straight
/// into its socket, since the client would first pass it to a thread of the pool.
/// What cannot be sent at once is dropped, since the nodes repair losses and a late copy is of no use.
/// </summary>
internal sealed class NatsLink : BusConnection
{
    private const int MostUnsent = 1_024;

    private static readonly TimeSpan Retry = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Farewell = TimeSpan.FromMilliseconds(500);
    private static readonly NatsRawSerializer<Memory<byte>> Bytes = NatsRawSerializer<Memory<byte>>.Default;

    private readonly NatsConnection _connection;
    private readonly DirectSockets? _sockets;
    private readonly MessageHandler _receive;
    private readonly Action<string> _refused;
    private readonly CancellationTokenSource _closing = new();
    private readonly Task _running;
    private volatile BusProblem? _problem;
    private volatile bool _isSubscribed;
    private int _unsent;

    public NatsLink(
        NatsOpts options, IReadOnlyList<string> subjects, MessageHandler receive, Action<string> refused, Action? tuneThread)
    {
        _receive = receive;
        _refused = refused;
        _sockets = DirectSockets.Suit(options) ? new DirectSockets(tuneThread) : null;
        _connection = new NatsConnection(options with
        {
            LoggerFactory = new ErrorTap(options.LoggerFactory, Note),
            SocketConnectionFactory = _sockets ?? options.SocketConnectionFactory,
        });
        _connection.ServerError += OnServerError;
        _connection.ConnectionOpened += OnOpened;
        _running = Task.Run(() => RunAsync(subjects));
    }

    public override bool IsOpen => _isSubscribed && _connection.ConnectionState == NatsConnectionState.Open;

    public override BusProblem? Problem => IsOpen ? null : _problem;

    public override int LargestMessage => Math.Min(_connection.ServerInfo?.MaxPayload ?? int.MaxValue, Wire.LargestMessage);

    public override void Publish(string subject, ReadOnlySpan<byte> message)
    {
        // If the socket is the same before and after, it is the one that is open, and its handshake is over.
        var socket = _sockets?.Current;
        if (!IsOpen || socket != _sockets?.Current)
        {
            return;
        }

        if (message.Length > LargestMessage)
        {
            RefuseSoon(message.Length);
        }
        else if (socket is { Sender.IsInUse: true })
        {
            socket.Sender.Publish(subject, message);
        }
        else if (Volatile.Read(ref _unsent) < MostUnsent)
        {
            var copy = ArrayPool<byte>.Shared.Rent(message.Length);
            message.CopyTo(copy);
            _ = PublishAsync(subject, copy, message.Length);
        }
    }

    public override void Dispose()
    {
        // The answer to a ping shows that the server has all that was sent before it.
        Task.WaitAny([IsOpen ? _connection.PingAsync().AsTask() : Task.CompletedTask], Farewell);
        _isSubscribed = false;
        _closing.Cancel();
        Task.WaitAny([Task.WhenAll(_running, _connection.DisposeAsync().AsTask())], Farewell);
        _sockets?.Close();
        _closing.Dispose();
    }

    private void Note(Exception error) =>
        _problem = NatsProblems.Of(error, _connection.ServerInfo, _connection.Opts.TlsOpts) ?? _problem;

    private ValueTask OnOpened(object? sender, NatsEventArgs opened)
    {
        _problem = null;
        return default;
    }

    private ValueTask OnServerError(object? sender, NatsServerErrorEventArgs error)
    {
        if (NatsProblems.Of(error) is { } reason)
        {
            _refused(reason);
        }

        return default;
    }

    // The message was made for a server with a higher limit. The node must not hear of that within its own publish.
    private void RefuseSoon(int size)
    {
        var reason = $"a message of {size} bytes is above the server's limit of {LargestMessage}. Raise its max_payload";
        _ = Task.Run(() => _refused(reason));
    }

    // It allocates only if the client makes it wait.
    private async Task PublishAsync(string subject, byte[] rented, int length)
    {
        Interlocked.Increment(ref _unsent);
        try
        {
            await _connection.PublishAsync(subject, rented.AsMemory(0, length), serializer: Bytes).ConfigureAwait(false);
        }
        catch (Exception error) when (error is NatsException or OperationCanceledException or ObjectDisposedException)
        {
            // A loss like any other.
        }
        finally
        {
            Interlocked.Decrement(ref _unsent);
            ArrayPool<byte>.Shared.Return(rented);
        }
    }

    // The client retries only a connection that it has had.
    private async Task RunAsync(IReadOnlyList<string> subjects)
    {
        var closing = _closing.Token;
        BusProblem? before = null;
        while (true)
        {
            try
            {
                await ListenAsync(subjects, closing).ConfigureAwait(false);
            }
            catch (Exception error) when (!closing.IsCancellationRequested)
            {
                Note(error);
            }

            // A server that goes down in the middle of a handshake can look like one that refuses, but not twice.
            if (_problem is { IsRefusal: true } refusal && refusal == before)
            {
                _refused(refusal.Reason);
                return;
            }

            before = _problem;
            await Task.Delay(Retry, closing).ConfigureAwait(false);
        }
    }

    // It ends only by an exception.
    private async Task ListenAsync(IReadOnlyList<string> subjects, CancellationToken closing)
    {
        List<Subscription> subscriptions = [];
        try
        {
            await _connection.ConnectAsync().ConfigureAwait(false);
            foreach (var subject in subjects)
            {
                subscriptions.Add(new Subscription(_connection, subject, _receive));
                await _connection.AddSubAsync(subscriptions[^1], closing).ConfigureAwait(false);
            }

            // The ping comes back once the subscriptions are in place.
            await _connection.PingAsync(closing).ConfigureAwait(false);
            _isSubscribed = true;
            var ends = subscriptions.Select(item => item.Ended).Append(Task.Delay(Timeout.Infinite, closing));
            await Task.WhenAny(ends).ConfigureAwait(false);
            closing.ThrowIfCancellationRequested();
            throw new NatsException("The client has ended a subscription.");
        }
        catch when (!closing.IsCancellationRequested)
        {
            await Task.WhenAll(subscriptions.Select(item => item.UnsubscribeAsync().AsTask())).ConfigureAwait(false);
            throw;
        }
    }
}
