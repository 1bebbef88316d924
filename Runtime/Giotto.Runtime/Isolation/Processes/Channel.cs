using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Giotto.Isolation;

/// <summary>
/// Messages to and from another process, over two pipes. The system closes a process's ends however it dies, so the
/// end of the messages is the sure sign of that. A message without a body allocates nothing.
/// </summary>
internal sealed class Channel(SafeFileHandle incoming, SafeFileHandle outgoing) : IDisposable
{
    private const int LongestBody = 1 << 28;

    private readonly FileStream _incoming = new(incoming, FileAccess.Read, bufferSize: 0);
    private readonly FileStream _outgoing = new(outgoing, FileAccess.Write, bufferSize: 0);
    private readonly Lock _sending = new();

    /// <summary>Any thread may call it. It waits while the pipe is full.</summary>
    /// <returns>False if the other side is gone.</returns>
    public bool Send(MessageKind kind, ReadOnlySpan<byte> body = default)
    {
        Span<int> header = [(int)kind, body.Length];
        try
        {
            lock (_sending)
            {
                _outgoing.Write(MemoryMarshal.AsBytes(header));
                _outgoing.Write(body);
                return true;
            }
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            return false;
        }
    }

    /// <summary>Waits for the next message, on one thread.</summary>
    /// <returns>False if the other side is gone.</returns>
    public bool Receive(out MessageKind kind, out byte[] body)
    {
        Span<int> header = [0, 0];
        kind = default;
        body = [];
        if (!Fill(MemoryMarshal.AsBytes(header)) || header[1] is < 0 or > LongestBody)
        {
            return false;
        }

        kind = (MessageKind)header[0];
        body = header[1] == 0 ? [] : new byte[header[1]];
        return Fill(body);
    }

    public void Dispose()
    {
        _outgoing.Dispose();
        _incoming.Dispose();
    }

    private bool Fill(Span<byte> bytes)
    {
        try
        {
            return _incoming.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length;
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            return false;
        }
    }
}
