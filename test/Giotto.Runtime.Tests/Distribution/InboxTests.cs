using Giotto.CompilerServices;
using Giotto.Distribution;
using Giotto.Easm;

namespace Giotto.Runtime.Tests.Distribution;

[TestClass]
public sealed class InboxTests
{
    private const int Messages = 10_000;

    // A reader that is stuck wants no later time. One that has had its last instant wants all, and uses none.
    [TestMethod]
    [DataRow("task", true, 0L)]
    [DataRow("frames", true, 0L)]
    [DataRow("task", false, 0L)]
    [DataRow("frames", false, 0L)]
    [DataRow("frames", false, long.MaxValue)]
    public void AReaderThatRunsNoInstantKeepsLittle(string kind, bool holds, long wanted)
    {
        var inbox = new Inbox([Share(kind)], holds);
        Enumerable.Range(1, Messages).ToList().ForEach(number => Send(inbox, number, wanted));

        // What it has not taken yet is in a ring of a fixed size.
        Assert.IsLessThanOrEqualTo(2 * Outbox.Window, inbox.Tasks[0].Pending.Count);
        Assert.AreEqual(Messages, inbox.Newest);
    }

    [TestMethod]
    [DataRow("task")]
    [DataRow("frames")]
    public void InstantsWhoseValuesWereForgottenAreMisses(string kind)
    {
        var inbox = new Inbox([Share(kind)], mayGiveUp: true);
        Enumerable.Range(1, Messages).ToList().ForEach(number => Send(inbox, number, wanted: 0));
        inbox.Take(Messages * 1_000);
        Assert.IsFalse(inbox.Tasks[0].IsKnownAt(5_000));
        Assert.IsTrue(inbox.Tasks[0].IsKnownAt((Messages - Outbox.Window) * 1_000));
    }

    [TestMethod]
    public void CurrentValuesAreAskedForUntilTheyHaveCome()
    {
        var inbox = new Inbox([Share("task")], mayGiveUp: true);
        inbox.GiveUp(7, wanted: 9_000);
        Send(inbox, 8, wanted: 9_000);
        Assert.IsTrue(inbox.WantsRefresh);
        Send(inbox, 9, sentAt: 8_000, time: 8_000, wanted: 9_000);
        Assert.IsFalse(inbox.WantsRefresh);
    }

    private static SharedValue Share(string kind) => kind == "frames"
        ? new SharedFrames(null!, 0, new HashSet<int>()) { ShortestLet = 1_000, ReadersOfPorts = [] }
        : new SharedTask([], 0, new HashSet<int>())
        {
            ShortestLet = 1_000,
            Ports = [0],
            ReadersOfPorts = [],
            Times = null!,
            HasKnownInitialValues = () => true,
        };

    // The message with the number n is sent at n ms, and its value appears a millisecond later.
    private static void Send(Inbox inbox, int number, long wanted) =>
        Send(inbox, number, number * 1_000L, (number + 1) * 1_000L, wanted);

    private static void Send(Inbox inbox, int number, long sentAt, long time, long wanted)
    {
        var batch = new ResultBatch();
        batch.Add(0, time + 999, time, width: 1);
        batch.AddValue(new Port<int> { Value = 1 }, layout: null);
        Assert.IsTrue(Wire.TryOpen(WireMessages.Write(batch, default, number, sentAt), out var head, out var body));
        inbox.Receive(new Results(head.Version, body), wanted);
    }
}
