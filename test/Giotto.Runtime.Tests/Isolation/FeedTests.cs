using Giotto.App;
using Giotto.Isolation;
using Giotto.Kernel;

namespace Giotto.Runtime.Tests.Isolation;

/// <summary>A simulation stands for the child, so that each test knows which instant is the next.</summary>
[TestClass]
public sealed class FeedTests
{
    [TestMethod]
    public void AFeedIsSeenInTheNextInstantHoweverManyCameBeforeIt()
    {
        using var mirror = new Mirrored(Definition<Echo>());
        using var run = Simulation.Start<Echo>(options => options.Attachment = new Feeding(mirror));
        var feeds = new FeedWriter(mirror.Parent.Feeds, mirror.Catalog);
        for (var round = 1; round <= 5; round++)
        {
            feeds.Write([mirror.Value("Echo.t", $"round {round}")]);
            for (var number = 1; number <= 1_000; number++)
            {
                feeds.Write([mirror.Value("Echo.i", -1), mirror.Value("Echo.i", round * number)]);
            }

            run.Advance(Ms(1));
            Assert.AreEqual(($"round {round}", round * 1_000), (run.Module.OutT, run.Module.OutI));
        }
    }

    [TestMethod]
    public void AValueIsAppliedOnceEvenIfItsReceiptIsLate()
    {
        List<string> rows = [];
        using var mirror = new Mirrored(Definition<Gantry>());
        using var run = Simulation.Start<Gantry>(options =>
        {
            options.Attachment = new Feeding(mirror);
            rows = options.Record();
        });
        var feeds = new FeedWriter(mirror.Parent.Feeds, mirror.Catalog);
        feeds.Write([mirror.Value("Gantry.reach", 7.0)]);
        run.Advance(TimeSpan.Zero);
        mirror.Child.Feeds.Receipt = 0;
        feeds.Write([mirror.Value("Gantry.x.gain", 4.0)]);
        run.Advance(Ms(20));
        Assert.AreEqual("0:Gantry.reach 1:Gantry.x.gain", rows.Of("parameter"));
    }

    [TestMethod]
    public void AFeedThatIsTooLargeIsRefusedWholeAndTheOneBeforeStands()
    {
        using var mirror = new Mirrored(Definition<Echo>());
        using var run = Simulation.Start<Echo>(options => options.Attachment = new Feeding(mirror));
        var feeds = new FeedWriter(mirror.Parent.Feeds, mirror.Catalog);
        feeds.Write([mirror.Value("Echo.i", 1)]);
        var error = Assert.Throws<GiottoException>(
            () => feeds.Write([mirror.Value("Echo.i", 2), mirror.Value("Echo.t", new string('x', 5_000))]));
        feeds.Write([mirror.Value("Echo.l", 3L)]);
        run.Advance(Ms(1));
        Assert.AreEqual(("GIO5034", 1, 3L, ""), (error.Code, run.Module.OutI, run.Module.OutL, run.Module.OutT));
    }

    private sealed class Feeding(Mirrored mirror) : IRunAttachment
    {
        public long LostRows => 0;

        public InputSource Attach(ProgramRun run) => new FeedReader(mirror.Child.Feeds, mirror.Catalog, run.Machine);
    }
}
