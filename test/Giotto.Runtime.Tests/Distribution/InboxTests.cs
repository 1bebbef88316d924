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
        var sent = Enumerable.Range(1, Messages).Select(number => Send(inbox, number, wanted)).ToList();
        GC.Collect();
        Assert.IsLessThanOrEqualTo(4 * Outbox.Window, sent.Count(result => result.IsAlive));
        GC.KeepAlive(inbox);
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
        inbox.Receive(new Results(default, 9, 8_000, [new Result(0, 9_999, 8_000, ["[1]"])]), 9_000);
        Assert.IsFalse(inbox.WantsRefresh);
    }

    private static SharedValue Share(string kind) => kind == "frames"
        ? new SharedFrames(null!, 0, new HashSet<int>()) { ShortestLet = 1_000 }
        : new SharedTask([], 0, new HashSet<int>())
        {
            ShortestLet = 1_000,
            Ports = [0],
            Times = null!,
            HasKnownInitialValues = () => true,
        };

    // The message with the number n is sent at n ms, and its value appears a millisecond later.
    private static WeakReference Send(Inbox inbox, int number, long wanted)
    {
        var time = (number + 1) * 1_000L;
        var result = new Result(0, time + 999, time, ["[1]"]);
        inbox.Receive(new Results(default, number, number * 1_000L, [result]), wanted);
        return new WeakReference(result);
    }
}
