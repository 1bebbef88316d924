using Giotto.Kernel;

namespace Giotto.Runtime.Tests.Machines;

[TestClass]
public sealed class AbortTests
{
    [TestMethod]
    public async Task NeitherTheSwitchNorTheNextRunWaitsForACancelledOne()
    {
        var clock = new VirtualClock();
        List<long> brakedAt = [];
        var workshop = new Workshop
        {
            Hand = time => time == 17,
            Cut = time => clock.Compute(time.Release == TimeSpan.Zero ? 1_000 : 50),
            Blade = speed => brakedAt.AddRange(speed == 0 ? [clock.Now] : []),
        };
        var (rows, machine) = await Run(clock, workshop, 1_222);
        Assert.AreEqual(17 * Clock.Millisecond, brakedAt.Single() - machine.Origin);
        Assert.AreEqual("17:Saw.cut", rows.Of("abort"));
        Assert.AreEqual(
            "122:10 222:30 322:60 422:100 522:150 622:210 722:280 822:360 922:450 1022:550 1122:660 1222:780",
            rows.Of("Saw.cut.depth"));
        Assert.AreEqual((0, TimeSpan.Zero), (machine.GetStatistics().Overruns, machine.GetStatistics().LatenessMax));
    }

    [TestMethod]
    public async Task WithThreeCancelledRunsAReleaseIsDroppedAndThatReplays()
    {
        using var folder = new TempFolder();
        var clock = new VirtualClock();
        var workshop = new Workshop
        {
            Hand = time => time is 2 or 12 or 22,
            Cut = time => clock.Compute(time.Release < Ms(25) ? 150 : 1),
        };
        var (rows, machine) = await Run(clock, workshop, 330, folder["run.csv"]);
        Assert.AreEqual("27:Saw.cut 127:Saw.cut", rows.Of("skip"));
        Assert.AreEqual("327:10", rows.Of("Saw.cut.depth"));
        Assert.AreEqual((2, TimeSpan.Zero), (machine.GetStatistics().Overruns, machine.GetStatistics().LatenessMax));

        List<string> replayed = [];
        using var replay = Simulation.Start<Saw>(options =>
        {
            options.Use(new Workshop()).InputsFile = folder["run.csv"];
            replayed = options.Record();
        });
        replay.Advance(Ms(330));
        Lines.AreEqual(Placements.Sorted(rows), Placements.Sorted(replayed));
    }

    [TestMethod]
    public async Task ARealAbortAllocatesNothingOnTheMachinesThread()
    {
        List<long> allocated = new(1_000);
        var workshop = new Workshop
        {
            Hand = time => time % 10 == 3,
            Cut = _ => Thread.Sleep(8),
            Blade = _ => allocated.Add(GC.GetAllocatedBytesForCurrentThread()),
        };
        var options = new MachineOptions { Duration = Ms(500), LockMemory = false };
        await options.Use(workshop).Include<Courier>().Run<Saw>();
        Assert.HasCount(101, allocated);
        Assert.AreEqual(allocated[30], allocated[^1]);
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public async Task AnotherNodeNeverSeesACancelledResult(bool isSimulated)
    {
        // The second run of the saw ends at once, and is cancelled in the last millisecond of its LET.
        using var cluster = new Cluster([Definition<Clerk>()], "Saw:shop", "Courier:shop", "Clerk:office")
        {
            IsSimulated = isSimulated,
            Configure = options => options.Use(new Workshop { Hand = time => time == 199 }).Duration = Ms(305),
        };
        var nodes = cluster.StartAll();
        await cluster.Finish();
        var changes = nodes[1].Rows.Of("Clerk.depth").Split(' ').DistinctBy(row => row.Split(':')[1]);
        Assert.AreEqual("0:0 100:10 305:30", string.Join(' ', changes));
    }

    private static async Task<(List<string> Rows, EMachine Machine)> Run(
        VirtualClock clock, Workshop workshop, double milliseconds, string? trace = null)
    {
        var options = new MachineOptions { Duration = Ms(milliseconds), TraceFile = trace }.Use(workshop);
        clock.Configure(options);
        var rows = options.Record();
        return (rows, await options.Run<Saw>());
    }
}
