namespace Giotto.Distribution;

/// <summary>
/// Buffers that are made before the run. The last one returned is the next one used, so that only as many grow to
/// hold large messages as are ever needed at once. It is not safe for several threads.
/// </summary>
internal sealed class BufferPool(int count)
{
    private readonly Stack<ByteBuffer> _free = new(Enumerable.Range(0, count).Select(_ => new ByteBuffer()));

    public ByteBuffer CopyOf(ReadOnlySpan<byte> bytes) => (_free.TryPop(out var free) ? free : new()).Bytes(bytes);

    public void Return(ByteBuffer buffer)
    {
        buffer.Length = 0;
        _free.Push(buffer);
    }
}
