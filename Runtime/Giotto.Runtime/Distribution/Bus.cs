using Giotto.Distribution;
using Giotto.Kernel;

namespace Giotto;

/// <summary>
/// What carries messages between nodes: an <see cref="EmbeddedBus"/>, or the <c>NatsBus</c> of the package Giotto.Nats.
/// </summary>
public abstract class Bus
{
    private protected Bus()
    {
    }

    /// <summary>Begins to connect, and returns at once.</summary>
    /// <param name="subjects">Those to receive.</param>
    /// <param name="receive">Called with each message, on any thread but never from within a publish.</param>
    /// <param name="refused">Called with the reason if trying again is of no use. The reason holds no secret.</param>
    /// <param name="tuneThread">To be called on each thread that the connection starts to carry messages.</param>
    internal abstract BusConnection Connect(
        IReadOnlyList<string> subjects, MessageHandler receive, Action<string> refused, Action? tuneThread = null);

    /// <summary>The clock that a node is to use.</summary>
    internal virtual Clock ClockOf(string node, Clock platform) => platform;
}

/// <summary>Takes a message, whose bytes are valid only during the call.</summary>
internal delegate void MessageHandler(ReadOnlySpan<byte> message);

/// <summary>Why a bus is not open.</summary>
/// <param name="Reason">A clause in lower case, which may be followed by advice. It holds no secret.</param>
/// <param name="IsRefusal">Whether it will stay so until somebody changes a setting or a file.</param>
internal sealed record BusProblem(string Reason, bool IsRefusal);

/// <summary>
/// It may lose, repeat and reorder messages, but it never blocks and never keeps more than a bounded backlog.
/// </summary>
internal abstract class BusConnection : IDisposable
{
    public abstract bool IsOpen { get; }

    /// <summary>While it is not open, why not, once that is known.</summary>
    public virtual BusProblem? Problem => null;

    /// <summary>In bytes.</summary>
    public virtual int LargestMessage => Wire.LargestMessage;

    public abstract void Publish(string subject, ReadOnlySpan<byte> message);

    /// <summary>Sends what it holds, briefly, and closes.</summary>
    public abstract void Dispose();
}
