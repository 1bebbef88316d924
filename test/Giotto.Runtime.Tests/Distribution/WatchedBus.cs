namespace Giotto.Runtime.Tests.Distribution;

/// <summary>Another bus, which shows a test each message that is sent or received, on the thread that does so.</summary>
internal sealed class WatchedBus(Bus inner, MessageHandler watch) : Bus
{
    internal override BusConnection Connect(
        IReadOnlyList<string> subjects, MessageHandler receive, Action<string> refused, Action? tuneThread = null)
    {
        void Receive(ReadOnlySpan<byte> message)
        {
            watch(message);
            receive(message);
        }

        return new Connection(inner.Connect(subjects, Receive, refused, tuneThread), watch);
    }

    private sealed class Connection(BusConnection inner, MessageHandler watch) : BusConnection
    {
        public override bool IsOpen => inner.IsOpen;

        public override BusProblem? Problem => inner.Problem;

        public override int LargestMessage => inner.LargestMessage;

        public override void Publish(string subject, ReadOnlySpan<byte> message)
        {
            watch(message);
            inner.Publish(subject, message);
        }

        public override void Dispose() => inner.Dispose();
    }
}
