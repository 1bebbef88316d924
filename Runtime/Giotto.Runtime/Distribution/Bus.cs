using Giotto.Kernel;

namespace Giotto;

/// <summary>What carries messages between nodes: an <see cref="EmbeddedBus"/>, or the <c>NatsBus</c> of the package Giotto.Nats.</summary>
public abstract class Bus
{
    private protected Bus()
    {
    }

    /// <summary>Begins to connect, and returns at once.</summary>
    /// <param name="subjects">Those to receive.</param>
    /// <param name="receive">Called with each message, on any thread but never from within a publish.</param>
    /// <param name="refused">Called with the reason if trying again is of no use. The reason holds no secret.</param>
    internal abstract BusConnection Connect(IReadOnlyList<string> subjects, Action<byte[]> receive, Action<string> refused);

    /// <summary>The clock that a node is to use.</summary>
    internal virtual Clock ClockOf(string node, Clock platform) => platform;
}

/// <summary>It may lose, repeat and reorder messages, but it never blocks and never keeps more than a bounded backlog.</summary>
internal abstract class BusConnection : IDisposable
{
    public abstract bool IsOpen { get; }

    public abstract void Publish(string subject, byte[] message);

    /// <summary>Sends what it holds, briefly, and closes.</summary>
    public abstract void Dispose();
}
