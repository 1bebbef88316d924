namespace Giotto.Distribution;

/// <summary>The bus of a node that has yet to join, or that replays its trace alone.</summary>
internal sealed class NoConnection : BusConnection
{
    public override bool IsOpen => false;

    public override void Publish(string subject, ReadOnlySpan<byte> message)
    {
    }

    public override void Dispose()
    {
    }
}
