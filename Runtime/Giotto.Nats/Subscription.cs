using System.Buffers;
using Giotto.Distribution;
using NATS.Client.Core;

namespace Giotto.Nats;

/// <summary>Gives each message to the node while the client reads it: without a copy, a queue or another thread.</summary>
internal sealed class Subscription(NatsConnection connection, string subject, MessageHandler receive)
    : NatsSubBase(connection, connection.SubscriptionManager, subject, queueGroup: null, opts: null)
{
    private readonly ByteBuffer _joined = new();
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Completes when no more messages will come.</summary>
    public Task Ended => _ended.Task;

    protected override ValueTask ReceiveInternalAsync(
        string subject, string? replyTo, ReadOnlySequence<byte>? headersBuffer, ReadOnlySequence<byte> payloadBuffer)
    {
        if (payloadBuffer.IsSingleSegment)
        {
            receive(payloadBuffer.FirstSpan);
        }
        else
        {
            // One byte too many is enough for the node to refuse it.
            var payload = payloadBuffer.Slice(0, Math.Min(payloadBuffer.Length, Wire.LargestMessage + 1));
            _joined.Length = 0;
            payload.CopyTo(_joined.Extend((int)payload.Length));
            receive(_joined.Span);
        }

        return default;
    }

    protected override void TryComplete() => _ended.TrySetResult();
}
