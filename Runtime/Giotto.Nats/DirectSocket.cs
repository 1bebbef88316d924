using System.Net.Sockets;
using NATS.Client.Core;

namespace Giotto.Nats;

/// <summary>
/// A TCP connection for the client, on which messages pass no thread of the pool. It never uses the socket's own
/// asynchronous methods, after which the runtime's event thread would wake for every message as well.
/// </summary>
internal sealed class DirectSocket : INatsTlsUpgradeableSocketConnection
{
    private readonly SocketReceiver _receiver;

    public DirectSocket()
    {
        Socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        Sender = new SocketSender(Socket);
        _receiver = new SocketReceiver(Socket);
    }

    public Socket Socket { get; }

    public SocketSender Sender { get; }

    /// <exception cref="SocketException">The server cannot be reached in the time that the token allows.</exception>
    public async Task ConnectAsync(Uri server, Action? tuneThread, CancellationToken timeout)
    {
        var connected = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Start("Giotto NATS in", () =>
        {
            if (TryConnect(server, connected))
            {
                Start("Giotto NATS out", () => RunTuned(tuneThread, Sender.Run));
                RunTuned(tuneThread, _receiver.Run);
            }
        });
        using var giveUp = timeout.Register(() => connected.TrySetException(new SocketException((int)SocketError.TimedOut)));
        await connected.Task.ConfigureAwait(false);
    }

    public ValueTask<int> SendAsync(ReadOnlyMemory<byte> buffer)
    {
        Sender.SendCommands(buffer.Span);
        return new ValueTask<int>(buffer.Length);
    }

    public ValueTask<int> ReceiveAsync(Memory<byte> buffer) => _receiver.ReceiveAsync(buffer);

    public ValueTask DisposeAsync()
    {
        Close();
        return default;
    }

    /// <summary>It may be called more than once.</summary>
    public void Close()
    {
        _receiver.Close();
        Sender.Close();
        Socket.Dispose();
    }

    private static void Start(string name, ThreadStart work) =>
        new Thread(work) { Name = name, IsBackground = true }.UnsafeStart();

    private static void RunTuned(Action? tuneThread, Action work)
    {
        tuneThread?.Invoke();
        work();
    }

    private bool TryConnect(Uri server, TaskCompletionSource connected)
    {
        const int UsualPort = 4222;
        try
        {
            Socket.Connect(server.DnsSafeHost, server.Port < 0 ? UsualPort : server.Port);
            return connected.TrySetResult();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            connected.TrySetException(error);
            return false;
        }
    }
}
