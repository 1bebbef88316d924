namespace Giotto.Distribution;

/// <summary>A node's numbered stream of results, of which it keeps a window to send again.</summary>
internal sealed class Outbox(MessageHandler publish, bool hasReaders)
{
    /// <summary>The messages that a node may be ahead of a consumer's acknowledgement.</summary>
    public const int Window = 512;

    private const int MostAtOnce = 64;

    // The instant that fills the window may add a few more.
    private const int Room = Window + 16;

    private readonly Queue<ByteBuffer> _kept = new(Room);
    private readonly BufferPool _buffers = new(hasReaders ? Room : 0);

    public long LastSequence { get; private set; }

    public long Resent { get; private set; }

    public void Add(ReadOnlySpan<byte> message)
    {
        LastSequence++;
        publish(message);
        _kept.Enqueue(_buffers.CopyOf(message));
    }

    /// <summary>Forgets what is at or before a sequence number.</summary>
    public void Trim(long sequence)
    {
        while (_kept.Count > 0 && LastSequence - _kept.Count < sequence)
        {
            _buffers.Return(_kept.Dequeue());
        }
    }

    public void Resend(long first)
    {
        var oldest = LastSequence - _kept.Count + 1;
        var place = -Math.Clamp(first - oldest, 0, _kept.Count);
        foreach (var message in _kept)
        {
            if (place++ is >= 0 and < MostAtOnce)
            {
                Resent++;
                publish(message.Span);
            }
        }
    }
}
