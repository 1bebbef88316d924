namespace Giotto.Runtime.Tests;

/// <summary>The rig's fast task has a LET of 10 ms. The virtual clock makes each case exact.</summary>
[TestClass]
public sealed class OverrunTests
{
    private readonly VirtualClock _clock = new();

    [TestMethod]
    public async Task ATaskMayUseAllOfItsLet()
    {
        var options = _clock.Options(Script.On("fast", 2, () => _clock.Compute(9.999)), 40);
        var statistics = (await options.Run<Rig>()).GetStatistics();
        var fast = statistics.Tasks.Single(task => task.Name == "Rig.fast");
        Assert.AreEqual((0, 5, TimeSpan.Zero), (statistics.Overruns, statistics.Instants, statistics.LatenessMax));
        Assert.AreEqual((Ms(9.999), Ms(2), 1), (fast.WorstTime, fast.Wcet, fast.RunsAboveWcet));
    }

    [TestMethod]
    [DataRow(OverrunPolicy.Wait, "10:[0 0 0] 20:[10000 10000 25000] 30:[20000 35000 0] 40:[30000 35000 0] 50:[40000 40000 0]")]
    [DataRow(OverrunPolicy.Skip, "10:[0 0 0] 40:[10000 10000 25000] 50:[40000 40000 0]")]
    public async Task TheTraceFileSaysWhenEachRunReallyWas(OverrunPolicy policy, string runs)
    {
        using var folder = new TempFolder();
        var options = _clock.Options(Script.On("fast", 2, () => _clock.Compute(25)), 50);
        (options.OverrunPolicy, options.TraceFile) = (policy, folder["t.csv"]);
        await options.Run<Rig>();
        Assert.AreEqual(runs, File.ReadLines(folder["t.csv"]).Where(row => row.Contains(",execution,", StringComparison.Ordinal)).Of("Rig.fast"));
    }

    [TestMethod]
    public async Task WaitKeepsEveryValueAndCatchesUp()
    {
        var options = _clock.Options(Script.On("fast", 2, () => _clock.Compute(25)), 60);
        List<Overrun> handled = [];
        List<long> realTimes = [];
        options.OnOverrun = handled.Add;
        options.Listeners.Add(row => realTimes.AddRange(row is { Kind: TraceKind.Output } and { Name: "Rig.fast.count" } ? [_clock.Now] : []));
        var rows = options.Record();
        var statistics = (await options.Run<Rig>()).GetStatistics();
        Assert.AreEqual("0:-1 10:1 20:2 30:3 40:4 50:5 60:6", rows.Of("Rig.drive"));
        Assert.AreEqual("0 25 25 30 40 50", string.Join(' ', realTimes.Select(time => (time - realTimes[0]) / 1_000_000)));

        // The run that was released late missed its LET as well, and says why.
        Assert.AreEqual("20:Rig.fast 30:Rig.fast", rows.Of("overrun"));
        CollectionAssert.AreEqual(new[] { new Overrun("Rig.fast", Ms(20), Ms(0)), new Overrun("Rig.fast", Ms(30), Ms(15)) }, handled);
        Assert.AreEqual((2, Ms(15)), (statistics.Overruns, statistics.LatenessMax));
    }

    [TestMethod]
    public async Task SkipKeepsTimeAndUndoesTheLateRun()
    {
        var script = Script.On("fast", 2, () => _clock.Compute(25));
        script.Level = 5;
        var options = _clock.Options(script, 60);
        options.OverrunPolicy = OverrunPolicy.Skip;
        var rows = options.Record();
        var statistics = (await options.Run<Rig>()).GetStatistics();
        Assert.AreEqual("0:-1 10:1 20:1 30:1 40:1 50:2 60:3", rows.Of("Rig.drive"));
        Assert.AreEqual("10:5 50:10 60:15", rows.Of("Rig.fast.sum"));
        Assert.AreEqual("0: 10: 20:late 20:busy 30:busy 40: 50: 60:", rows.Of("Rig.fast"));
        Assert.AreEqual(("20:Rig.fast 30:Rig.fast 40:Rig.fast", TimeSpan.Zero), (rows.Of("overrun"), statistics.LatenessMax));
    }

    [TestMethod]
    [DataRow(OverrunPolicy.Wait, "overrun output output output actuator sensor mode release", "110:501 120:502 130:503")]
    [DataRow(OverrunPolicy.Skip, "overrun skip output actuator sensor mode skip", "120:501 130:502")]
    public async Task AnOverrunATerminationAndASwitchKeepTheirOrder(OverrunPolicy policy, string kinds, string afterwards)
    {
        var script = Script.On("fast", 10, () => _clock.Compute(15));
        script.Level = 500;
        var options = _clock.Options(script, 130);
        options.OverrunPolicy = policy;
        var rows = options.Record();
        await options.Run<Rig>();
        Assert.AreEqual(kinds, string.Join(' ', rows.Where(row => row.StartsWith("100000,", StringComparison.Ordinal)).Select(row => row.Split(',')[1])));
        Assert.EndsWith(afterwards, rows.Of("Rig.fast.count"));
    }

    [TestMethod]
    [DataRow(SchedulingPolicy.DeadlineMonotonic)]
    [DataRow(SchedulingPolicy.NonPreemptiveEdf)]
    [DataRow(SchedulingPolicy.Inline)]
    public async Task StopEndsTheRunBeforeTheInstant(SchedulingPolicy scheduling)
    {
        var script = Script.On("fast", 2, () => _clock.Compute(11));
        var options = _clock.Options(script, 60);
        (options.OverrunPolicy, options.Scheduling) = (OverrunPolicy.Stop, scheduling);
        var rows = options.Record();
        var error = await Assert.ThrowsExactlyAsync<GiottoException>(options.Run<Rig>);
        Assert.AreEqual(("GIO5003", "20000,overrun,Rig.fast,", 1), (error.Code, rows[^1], script.Calls("Dispose")));
    }

    [TestMethod]
    public async Task AHandlerThatThrowsEndsTheRun()
    {
        var options = _clock.Options(Script.On("fast", 2, () => _clock.Compute(11)), 60);
        options.OnOverrun = _ => throw new FormatException();
        Assert.AreEqual("GIO5002", (await Assert.ThrowsExactlyAsync<GiottoException>(options.Run<Rig>)).Code);
    }

    [TestMethod]
    public async Task ALongWaitIsExplained()
    {
        var machine = await _clock.Options(Script.On("slow", 1, () => _clock.Compute(5000)), 100).Run<Rig>();
        Assert.AreEqual(
            "Logical time waits for task 'Rig.slow', whose LET ended at 100 ms: its function 'slow' of module 'Rig' has not returned.",
            machine.Warnings.Single());
    }

    [TestMethod]
    public async Task TheSummaryShowsLatenessOverrunsAndWorstTimes()
    {
        var machine = await _clock.Options(Script.On("fast", 2, () => _clock.Compute(12)), 95).Run<Rig>();
        Lines.AreEqual(
            """
            Ran 90 ms in real time: 10 instants, 1 overrun.
            Lateness: p50 0.0 us, p90 0.0 us, p99 2.00 ms, p99.9 2.00 ms, max 2.00 ms.
              Task           runs      worst       wcet  overruns
              Rig.fast         10   12.00 ms       2 ms         1  above its wcet in 1 run
              Rig.slow          1     0.0 us    unknown         0
            """,
            Lines.Of(machine.GetStatistics().ToString()));
    }
}
