using Giotto.RealTime;
using Giotto.RealTime.Platform;

namespace Giotto.Runtime.Tests;

[TestClass]
public sealed class RealTimeTests
{
    [TestMethod]
    [DataRow(700_000, 0)]
    [DataRow(long.MaxValue / 2, 300_000)]
    public async Task EarlyAndLateSleepsCauseNoDrift(long longestSleep, long oversleep)
    {
        var clock = new VirtualClock { LongestSleep = longestSleep, Oversleep = oversleep };
        var offsets = new HashSet<long>();
        var options = new MachineOptions { Duration = Ms(3000) };
        clock.Configure(options);
        options.Listeners.Add(row => _ = row.Time > TimeSpan.Zero && offsets.Add(clock.Now - (long)row.Time.TotalNanoseconds));
        var statistics = (await options.Run<Echo>()).GetStatistics();
        Assert.AreEqual((1, 3001, oversleep), (offsets.Count, statistics.Instants, (long)statistics.LatenessMax.TotalNanoseconds));
    }

    [TestMethod]
    [DataRow(SchedulingPolicy.DeadlineMonotonic, 1, 0)]
    [DataRow(SchedulingPolicy.NonPreemptiveEdf, 1, 3)]
    [DataRow(SchedulingPolicy.NonPreemptiveEdf, 2, 0)]
    [DataRow(SchedulingPolicy.Inline, 2, 3)]
    public async Task ALongTaskHoldsUpAShortOneOnlyWhereThePolicySaysSo(SchedulingPolicy policy, int processors, int overruns)
    {
        var clock = new VirtualClock();
        var options = clock.Options(Script.On("slow", 1, () => clock.Compute(45)), 90);
        options.Scheduling = policy;
        Enumerable.Range(0, processors).ToList().ForEach(options.Processors.Add);
        Assert.AreEqual(overruns, (await options.Run<Rig>()).GetStatistics().Overruns);
    }

    [TestMethod]
    public async Task TasksRunOffTheMachinesThreadAndSettersOnIt()
    {
        var threads = new System.Collections.Concurrent.ConcurrentDictionary<string, string?>();
        await new VirtualClock().Options(new Script { OnCall = (function, _) => threads[function] = Thread.CurrentThread.Name }, 100).Run<Rig>();
        Assert.AreEqual(("Giotto machine", "Giotto tasks 1", "Giotto tasks 2"), (threads["write"], threads["fast"], threads["slow"]));
    }

    [TestMethod]
    [DataRow("fast", 3, 20)]
    [DataRow("write", 3, 20)]
    public async Task AnExceptionEndsTheRunWithTheTraceFlushedAndTheClassDisposed(string function, int call, int time)
    {
        using var folder = new TempFolder();
        var script = Script.On(function, call, () => throw new FormatException());
        var options = new VirtualClock().Options(script, 1000);
        options.TraceFile = folder["trace.csv"];
        var fault = await Assert.ThrowsExactlyAsync<ProgramFaultException>(options.Run<Rig>);
        Assert.AreEqual((function, Ms(time), 1), (fault.Function, fault.Time, script.Calls("Dispose")));
        Assert.AreEqual("10:1 20:2", File.ReadLines(folder["trace.csv"]).Skip(1).Of("Rig.fast.count"));
    }

    [TestMethod]
    [DataRow("slow")]
    [DataRow("isHigh")]
    public async Task StoppingNeedsNoHelpFromStuckCodeAndDisposesNothingUnderIt(string function)
    {
        using var folder = new TempFolder();
        var stuck = new TaskCompletionSource();
        var script = Script.On(function, 1, () => stuck.Task.Wait());
        using var machine = EMachine.Start<Rig>(options => (options.Use(script).TraceFile, options.LockMemory) = (folder["trace.csv"], false));
        Eventually(() => script.Calls(function) == 1);
        machine.Stop();
        await Task.WhenAny(machine.Completion);
        var error = (GiottoException)machine.Completion.Exception!.InnerException!;
        Assert.AreEqual("GIO5004", error.Code);
        Assert.EndsWith(
            $"but function '{function}' of module 'Rig' has not returned. Its class was not disposed.",
            error.Message);
        Assert.Contains("0,release,Rig.slow,", File.ReadAllLines(folder["trace.csv"]));
        Assert.AreEqual(0, script.Calls("Dispose"));
        stuck.SetResult();
    }

    [TestMethod]
    public async Task StoppingInterruptsALongSleep()
    {
        using var machine = EMachine.Start<Tide>(options => options.LockMemory = false);
        Eventually(() => machine.GetStatistics().Instants == 1);
        machine.Stop();
        await machine.Completion;
        Assert.ThrowsExactly<InvalidOperationException>(machine.Start);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public async Task EachClockRunsEveryInstantAndNoneEarly(bool portable)
    {
        var clock = portable ? new PortableClock() : PlatformClock.Create();
        var options = new MachineOptions { Duration = Ms(200), Clock = clock, LockMemory = false }.Use(new Script());

        // Not the clock under test, but the system's own, which every clock must agree with.
        List<(TimeSpan Logical, TimeSpan Real)> instants = [];
        options.Listeners.Add(row =>
        {
            if (row.Name == "Watcher.copy" && row.Time > TimeSpan.Zero)
            {
                instants.Add((row.Time, System.Diagnostics.Stopwatch.GetElapsedTime(0)));
            }
        });
        var machine = await options.Run<Watcher>();

        var origin = TimeSpan.FromTicks(machine.Origin / TimeSpan.NanosecondsPerTick);
        Assert.IsTrue(
            instants.Select(instant => instant.Logical).SequenceEqual(Enumerable.Range(1, 200).Select(n => Ms(n))));
        Assert.IsGreaterThanOrEqualTo(TimeSpan.Zero, instants.Min(instant => instant.Real - origin - instant.Logical));
        Assert.AreEqual((201, 20), (machine.GetStatistics().Instants, machine.Snapshot<Watcher>().Module.Copy));
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    public async Task WhatTheSystemRefusesIsOneLine()
    {
        var options = new MachineOptions { Duration = Ms(1), Processors = { 1000 }, Priority = 0, LockMemory = false }.Use(new Script());
        Assert.AreEqual("Running without processor affinity to 1000, which the system refused.", (await options.Run<Rig>()).Warnings.Single());
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    public async Task AProcessorThatDoesNotExistIsNamed()
    {
        var options = new MachineOptions { Duration = Ms(1), Priority = 0, LockMemory = false }.Use(new Script());
        options.Processors.Add(Thread.GetCurrentProcessorId());
        options.Processors.Add(1000);
        var machine = await options.Run<Rig>();
        Assert.AreEqual("Running without processor 1000, which the system refused.", machine.Warnings.Single());
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    [DataRow(0)]
    [DataRow(50)]
    public async Task AThreadThatASlowTaskStartsIsAnOrdinaryOne(int priority)
    {
        ThreadScheduling? inherited = null;
        var script = Script.On("slow", 1, () =>
        {
            var thread = new Thread(() => inherited = ThreadScheduling.Current);
            thread.Start();
            thread.Join();
        });
        await new MachineOptions { Duration = Ms(100), Priority = priority, LockMemory = false }.Use(script).Run<Rig>();
        Assert.AreEqual(ThreadScheduling.Current, inherited);
    }

    [TestMethod]
    public void FedValuesArriveTogetherAndSnapshotsAreConsistent()
    {
        using var machine = new EMachine(
            GiottoApp.Modules.Where(module => module.Name == "Watcher"), new MachineOptions { LockMemory = false, Priority = 0 }.Use(new Script()));
        void Feed(int value) => machine.Feed<Watcher>(feed => (feed.Module.Left, feed.Module.Right) = (value, -value));
        Feed(1);
        machine.Start();
        Parallel.For(0, 2, _ =>
        {
            for (var (round, time) = (2, TimeSpan.Zero); time < Ms(300); round++)
            {
                Feed(round);
                var now = machine.Snapshot<Watcher>();
                time = now.Time;
                Assert.AreEqual(now.Module.LeftSeen, -now.Module.RightSeen);
                Assert.AreEqual(((int)(time / Ms(10)), time > TimeSpan.Zero), (now.Of<Rig>().Module.Fast.Count, now.Module.LeftSeen > 0));
                Assert.AreEqual(now.Of<Rig>().Module.Fast.Count, now.Module.Copy);
            }
        });
        Feed(-7);
        Eventually(() => machine.Snapshot<Watcher>().Module.LeftSeen == -7);
        Assert.ThrowsExactly<InvalidOperationException>(() => machine.Snapshot<Watcher>().Module.Left = 1);
    }

    [TestMethod]
    public void HistogramQuantilesAreUpperBoundsWithinABucket()
    {
        var random = new Random(5);
        var values = Enumerable.Range(0, 5_000).Select(_ => (long)Math.Pow(10, random.NextDouble() * 12)).Order().ToList();
        var histogram = new Histogram();
        values.ForEach(histogram.Record);
        foreach (var fraction in new[] { 0.001, 0.1, 0.5, 0.9, 0.999, 1 })
        {
            var exact = values[(int)Math.Ceiling(fraction * values.Count) - 1];
            Assert.IsInRange(exact, exact + (exact / 32), histogram.Quantile(fraction));
        }
    }
}
