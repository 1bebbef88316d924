using System.Collections.Concurrent;

namespace Serial;

/// <summary>A simulated serial chip, which interrupts on line 4 for each byte that it receives.</summary>
public sealed class Chip : Device
{
    private readonly ConcurrentQueue<byte> _received = [];

    public void Receive(byte value)
    {
        _received.Enqueue(value);
        Interrupt(4);
    }

    public override uint In(uint address, int size) => _received.TryDequeue(out var value) ? value : 0u;
}
