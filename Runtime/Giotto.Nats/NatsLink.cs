using Giotto.Distribution;
using NATS.Client.Core;

namespace Giotto.Nats;

/// <summary>
/// One node's connection.
/// What cannot be sent at once is dropped, since the nodes repair losses and a late copy is of no use.
/// </summary>
internal sealed class NatsLink : BusConnection
{
    private const int MostUnsent = 1_024;

    private static readonly TimeSpan Retry = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Farewell = TimeSpan.FromMilliseconds(500);
    private static readonly NatsRawSerializer<byte[]> Bytes = NatsRawSerializer<byte[]>.Default;

    private readonly NatsConnection _connection;
    private readonly Action<byte[]> _receive;
    private readonly Action<string> _refused;
    private readonly CancellationTokenSource _closing = new();
    private readonly Task _running;
    private volatile BusProblem? _problem;
    private volatile bool _isSubscribed;
    private int _unsent;

    public NatsLink(NatsOpts options, IReadOnlyList<string> subjects, Action<byte[]> receive, Action<string> refused)
    {
        _receive = receive;
        _refused = refused;
        _connection = new NatsConnection(options with { LoggerFactory = new ErrorTap(options.LoggerFactory, Note) });
        _connection.ServerError += OnServerError;
        _connection.ConnectionOpened += OnOpened;
        _running = Task.Run(() => RunAsync(subjects));
    }

    public override bool IsOpen => _isSubscribed && _connection.ConnectionState == NatsConnectionState.Open;

    public override BusProblem? Problem => IsOpen ? null : _problem;

    public override int LargestMessage => Math.Min(_connection.ServerInfo?.MaxPayload ?? int.MaxValue, Wire.LargestMessage);

    public override void Publish(string subject, byte[] message)
    {
        if (IsOpen && Volatile.Read(ref _unsent) < MostUnsent)
        {
            _ = PublishAsync(subject, message);
        }
    }

    public override void Dispose()
    {
        // The answer to a ping shows that the server has all that was sent before it.
        Task.WaitAny([IsOpen ? _connection.PingAsync().AsTask() : Task.CompletedTask], Farewell);
        _isSubscribed = false;
        _closing.Cancel();
        Task.WaitAny([Task.WhenAll(_running, _connection.DisposeAsync().AsTask())], Farewell);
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

    private async Task PublishAsync(string subject, byte[] message)
    {
        Interlocked.Increment(ref _unsent);
        try
        {
            await _connection.PublishAsync(subject, message, serializer: Bytes).ConfigureAwait(false);
        }
        catch (NatsPayloadTooLargeException)
        {
            // The message was made for a server with a higher limit. The node must not hear of that within its own publish.
            await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            var limit = LargestMessage;
            _refused($"a message of {message.Length} bytes is above the server's limit of {limit}. Raise its max_payload");
        }
        catch (Exception error) when (error is NatsException or OperationCanceledException or ObjectDisposedException)
        {
            // A loss like any other.
        }
        finally
        {
            Interlocked.Decrement(ref _unsent);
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
                return;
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

    private async Task ListenAsync(IReadOnlyList<string> subjects, CancellationToken closing)
    {
        List<INatsSub<byte[]>> readers = [];
        try
        {
            await _connection.ConnectAsync().ConfigureAwait(false);
            foreach (var subject in subjects)
            {
                var subscribing = _connection.SubscribeCoreAsync(subject, serializer: Bytes, cancellationToken: closing);
                readers.Add(await subscribing.ConfigureAwait(false));
            }

            // The ping comes back once the subscriptions are in place.
            await _connection.PingAsync(closing).ConfigureAwait(false);
            _isSubscribed = true;
            await Task.WhenAll(readers.Select(reader => ReadAsync(reader, closing))).ConfigureAwait(false);
        }
        catch when (!closing.IsCancellationRequested)
        {
            await Task.WhenAll(readers.Select(reader => reader.DisposeAsync().AsTask())).ConfigureAwait(false);
            throw;
        }
    }

    private async Task ReadAsync(INatsSub<byte[]> reader, CancellationToken closing)
    {
        await foreach (var message in reader.Msgs.ReadAllAsync(closing).ConfigureAwait(false))
        {
            _receive(message.Data ?? []);
        }
    }
}
