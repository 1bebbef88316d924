namespace Giotto.Distribution;

/// <summary>A node's numbered stream of results, of which it keeps a window to send again.</summary>
internal sealed class Outbox(Action<byte[]> publish)
{
    /// <summary>The messages that a node may be ahead of a consumer's acknowledgement.</summary>
    public const int Window = 512;

    private const int MostAtOnce = 64;

    private readonly Queue<byte[]> _kept = [];

    public long LastSequence { get; private set; }

    public long Resent { get; private set; }

    public void Add(byte[] message)
    {
        LastSequence++;
        _kept.Enqueue(message);
        publish(message);
    }

    /// <summary>Forgets what is at or before a sequence number.</summary>
    public void Trim(long sequence)
    {
        while (_kept.Count > 0 && LastSequence - _kept.Count < sequence)
        {
            _kept.Dequeue();
        }
    }

    public void Resend(long first)
    {
        var oldest = LastSequence - _kept.Count + 1;
        var unwanted = (int)Math.Clamp(first - oldest, 0, _kept.Count);
        foreach (var message in _kept.Skip(unwanted).Take(MostAtOnce))
        {
            Resent++;
            publish(message);
        }
    }
}
