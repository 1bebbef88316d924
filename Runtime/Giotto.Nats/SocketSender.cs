using System.Net.Sockets;
using Giotto.Distribution;

namespace Giotto.Nats;

/// <summary>
/// Writes to a socket on the caller's thread, and never waits for it. What the socket does not take at once is left to
/// a thread that is otherwise asleep.
/// </summary>
internal sealed class SocketSender(Socket socket)
{
    /// <summary>Above so many unsent bytes, messages are dropped.</summary>
    private const int MostUnsent = 4 * Wire.LargestMessage;

    private readonly object _gate = new();
    private readonly ByteBuffer _unsent = new(4_096);
    private int _sent;
    private bool _isBetweenCommands;
    private bool _isClosed;
    private volatile bool _isInUse;

    /// <summary>Whether the client has sent its commands here. Over TLS it does not, and then nobody may.</summary>
    public bool IsInUse => _isInUse;

    /// <summary>Sends the client's own commands, each of which is one line.</summary>
    /// <exception cref="SocketException">The socket is closed.</exception>
    public void SendCommands(ReadOnlySpan<byte> commands)
    {
        lock (_gate)
        {
            if (_isClosed)
            {
                throw new SocketException((int)SocketError.ConnectionReset);
            }

            if (!_isInUse)
            {
                socket.Blocking = false;
                _isInUse = true;
            }

            var wasIdle = _unsent.Length == 0;
            _unsent.Bytes(commands);
            _isBetweenCommands = commands.IsEmpty ? _isBetweenCommands : commands[^1] == '\n';
            SendIf(wasIdle);
        }
    }

    /// <summary>Sends a message with the protocol's PUB, or drops it.</summary>
    public void Publish(string subject, ReadOnlySpan<byte> message)
    {
        lock (_gate)
        {
            if (_isBetweenCommands && !_isClosed && _unsent.Length - _sent < MostUnsent)
            {
                var wasIdle = _unsent.Length == 0;
                _unsent.Bytes("PUB "u8).Utf8(subject).Bytes(" "u8).Digits(message.Length).Bytes("\r\n"u8);
                _unsent.Bytes(message).Bytes("\r\n"u8);
                SendIf(wasIdle);
            }
        }
    }

    /// <summary>Sends what had to wait for room. It returns once the socket is closed.</summary>
    public void Run()
    {
        try
        {
            while (WaitForUnsent())
            {
                socket.Poll(-1, SelectMode.SelectWrite);
                lock (_gate)
                {
                    SendIf(!_isClosed);
                }
            }
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            Close();
        }
    }

    /// <summary>The reader then sees the end too, which has the client reconnect.</summary>
    public void Close()
    {
        lock (_gate)
        {
            _isClosed = true;
            Monitor.Pulse(_gate);
        }

        try
        {
            socket.Shutdown(SocketShutdown.Both);
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            // It has ended already.
        }
    }

    private bool WaitForUnsent()
    {
        lock (_gate)
        {
            while (_unsent.Length == 0 && !_isClosed)
            {
                Monitor.Wait(_gate);
            }

            return !_isClosed;
        }
    }

    private void SendIf(bool mayHaveRoom)
    {
        if (!mayHaveRoom)
        {
            return;
        }

        _sent += Math.Max(0, socket.Send(_unsent.Span[_sent..], SocketFlags.None, out var outcome));
        if (outcome is not (SocketError.Success or SocketError.WouldBlock))
        {
            Close();
        }
        else if (2 * _sent >= _unsent.Length)
        {
            _unsent.Span[_sent..].CopyTo(_unsent.Span);
            _unsent.Length -= _sent;
            _sent = 0;
        }

        if (_unsent.Length > 0)
        {
            Monitor.Pulse(_gate);
        }
    }
}
