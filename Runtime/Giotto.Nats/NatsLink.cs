using System.Security.Authentication;
using NATS.Client.Core;

namespace Giotto.Nats;

/// <summary>One node's connection. What cannot be sent at once is dropped, since the nodes repair losses and a late copy is of no use.</summary>
internal sealed class NatsLink : BusConnection
{
    private const int MostUnsent = 1_024;

    private static readonly TimeSpan Retry = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Farewell = TimeSpan.FromMilliseconds(500);

    private readonly NatsConnection _connection;
    private readonly CancellationTokenSource _closing = new();
    private readonly Task _running;
    private volatile bool _isSubscribed;
    private int _unsent;

    public NatsLink(NatsConnection connection, IReadOnlyList<string> subjects, Action<byte[]> receive, Action<string> refused)
    {
        _connection = connection;
        _running = Task.Run(() => RunAsync(subjects, receive, refused));
    }

    public override bool IsOpen => _isSubscribed && _connection.ConnectionState == NatsConnectionState.Open;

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

    // Only our own words: the client's messages can hold the URL.
    private static string? Refusal(Exception? error) => error switch
    {
        null => null,
        NatsServerException { IsAuthError: true } => "the server did not accept the credentials",
        AuthenticationException => "the TLS handshake failed. Check the certificates, NATS_CA among them",
        FileNotFoundException or DirectoryNotFoundException or UnauthorizedAccessException => "a file of credentials or certificates cannot be read",
        _ => Refusal(error.InnerException),
    };

    private async Task PublishAsync(string subject, byte[] message)
    {
        Interlocked.Increment(ref _unsent);
        try
        {
            await _connection.PublishAsync(subject, message, serializer: NatsRawSerializer<byte[]>.Default).ConfigureAwait(false);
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

    private async Task RunAsync(IReadOnlyList<string> subjects, Action<byte[]> receive, Action<string> refused)
    {
        var closing = _closing.Token;
        while (true)
        {
            var readers = new List<INatsSub<byte[]>>();
            try
            {
                // The client retries only a connection that it has had. The ping comes back once the subscriptions are in place.
                await _connection.ConnectAsync().ConfigureAwait(false);
                foreach (var subject in subjects)
                {
                    readers.Add(await _connection.SubscribeCoreAsync(subject, serializer: NatsRawSerializer<byte[]>.Default, cancellationToken: closing)
                        .ConfigureAwait(false));
                }

                await _connection.PingAsync(closing).ConfigureAwait(false);
                _isSubscribed = true;
                await Task.WhenAll(readers.Select(reader => ReadAsync(reader, receive, closing))).ConfigureAwait(false);
                return;
            }
            catch (Exception error) when (!closing.IsCancellationRequested)
            {
                if (Refusal(error) is { } reason)
                {
                    refused(reason);
                    return;
                }

                await Task.WhenAll(readers.Select(reader => reader.DisposeAsync().AsTask()).Append(Task.Delay(Retry, closing))).ConfigureAwait(false);
            }
        }
    }

    private static async Task ReadAsync(INatsSub<byte[]> reader, Action<byte[]> receive, CancellationToken closing)
    {
        await foreach (var message in reader.Msgs.ReadAllAsync(closing).ConfigureAwait(false))
        {
            receive(message.Data ?? []);
        }
    }
}
