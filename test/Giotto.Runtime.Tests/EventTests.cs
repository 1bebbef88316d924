using Giotto.Kernel;

namespace Giotto.Runtime.Tests;

[TestClass]
public sealed class EventTests
{
    private readonly VirtualClock _clock = new();

    [TestMethod]
    public void ATestRaisesEventsAndReadsPorts()
    {
        var script = new Script { Level = 100 };
        using var run = Simulation.Start<Press>(options => options.Use(script));
        run.Advance(Ms(2.5));
        run.Module.RaiseStroke(5);
        run.Advance(Ms(9.4));
        Assert.AreEqual(0, run.Module.Total);
        Assert.IsTrue(run.AdvanceUntil(() => run.Module.Total > 0, Ms(50)));
        Assert.AreEqual((Ms(12), 105, 105), (run.Now, run.Module.Total, script.Drive));

        run.Module.Offset = 1;
        run.Module.RaiseStroke();
        run.Module.RaiseDrawn(new Press.Path(default, new() { Valid = true, X = 1.5f }));
        run.Advance(Ms(10));
        Assert.AreEqual((106, new Press.Path(default, new() { Valid = true, X = 1.5f })), (run.Module.Total, run.Module.Last));
    }

    [TestMethod]
    public void ATaskIsAPlainMethod()
    {
        var lates = 0;
        Press.Note(4, ref lates);
        Assert.AreEqual(4, lates);
    }

    [TestMethod]
    public void AnExceptionInAFunctionNamesTheTask()
    {
        using var run = Simulation.Start<Press>(options => options.Use(new Script()));
        run.Advance(Ms(3));
        var fault = Assert.ThrowsExactly<ProgramFaultException>(() => run.Module.RaiseStroke(-1));
        Assert.AreEqual(("Press", "work", Ms(3)), (fault.Module, fault.Function, fault.Time));
        Assert.Contains("Press.xg:line 20", fault.InnerException!.StackTrace!);
    }

    [TestMethod]
    public void TheLiftSampleServesBothCallsAndWaitsForTheObstacle()
    {
        List<string> rows = [];
        using var run = Simulation.Start<Tower.Lift>(options => rows = options.Include<Tower.Passengers>().Record());
        run.Advance(Ms(5000));
        Assert.AreEqual("501:1 801:2 1101:3 1401:3 2902:2 3202:1 3502:1", rows.Of("Lift.floor"));
        Assert.AreEqual("1501:true 2101:true 2601:false 3602:true 4102:false", rows.Of("Lift.open"));
    }

    [TestMethod]
    public void ATraceWithEventsFromCodeReplaysWithoutDoublingThem()
    {
        using var folder = new TempFolder();
        foreach (var (inputs, trace) in new[] { (null, "first.csv"), (folder["first.csv"], "second.csv") })
        {
            using var run =
                Simulation.Start<Tower.Lift>(options => (options.Include<Tower.Passengers>().InputsFile, options.TraceFile) = (inputs, folder[trace]));
            run.Advance(Ms(5000));
        }

        Lines.AreEqual(File.ReadLines(folder["first.csv"]), File.ReadLines(folder["second.csv"]));
    }

    [TestMethod]
    [DataRow(OverrunPolicy.Wait, "10:7 40:8")]
    [DataRow(OverrunPolicy.Skip, "40:1")]
    public async Task AProgramReactsToItsOverruns(OverrunPolicy policy, string totals)
    {
        using var folder = new TempFolder();
        var options = _clock.Options(Script.On("slow", 1, () => _clock.Compute(10.5)), 50);
        (options.OverrunPolicy, options.InputsFile) =
            (policy, folder.Write("in.csv", "time_us,kind,name,value\n0,event,Press.stroke,7\n30000,event,Press.stroke,1"));
        var rows = options.Record();
        await options.Run<Press>();
        Assert.AreEqual(("10:Press.work", totals, "11:1"), (rows.Of("overrun"), rows.Of("Press.total"), rows.Of("Press.lates")));
    }

    [TestMethod]
    public async Task RealCompletionsAreTracedAndReplay()
    {
        using var folder = new TempFolder();
        var options = _clock.Options(new Script { OnCall = (_, call) => _clock.Compute(call) }, 11);
        options.TraceFile = folder["real.csv"];
        var machine = await options.Run<Relay>();
        Assert.AreEqual(("1:10 3:20 6:30 10:40", 0), (File.ReadLines(folder["real.csv"]).Skip(1).Of("Relay.Done"), machine.GetStatistics().Overruns));
        using (var run =
            Simulation.Start<Relay>(replay => (replay.Use(new Script()).InputsFile, replay.TraceFile) = (folder["real.csv"], folder["replay.csv"])))
        {
            run.Advance(Ms(11));
        }

        Lines.AreEqual(File.ReadLines(folder["real.csv"]).Where(row => row.Split(',')[1] != "execution"), File.ReadLines(folder["replay.csv"]));
    }

    [TestMethod]
    public async Task ATaskThatEndsOnItsOwnCompletionNeverOverrunsAndTheRunEndsByItself()
    {
        var machine = await new MachineOptions { LockMemory = false }.Use(new Script()).Run<Relay>();
        Assert.AreEqual((3000, 0), (machine.Snapshot<Relay>().Module.Legs, machine.GetStatistics().Overruns));
    }

    [TestMethod]
    public async Task ABurstFromManyThreadsArrivesWholeAndInOrder()
    {
        var (next, torn, time) = (new int[4], 0, TimeSpan.Zero);
        var options = new MachineOptions { LockMemory = false, Priority = 0 }.Use(new Script());
        options.Listeners.Add(row =>
        {
            (torn, time) = (torn + (row.Time < time ? 1 : 0), row.Time);
            if (row.Kind == TraceKind.Event && row.TryGetValue(out Press.Path path))
            {
                torn += path[11].X == next[(int)path[0].X]++ && path[5].X == path[0].X + path[11].X ? 0 : 1;
            }
        });
        using var machine = options.Start<Press>();
        var press = machine.Inputs<Press>().Module;
        Parallel.For(0, next.Length, thread =>
        {
            for (var (path, count) = (default(Press.Path), 0); count < 3_000; count++)
            {
                (path[0].X, path[5].X, path[11].X) = (thread, thread + count, count);
                press.RaiseDrawn(path);
            }
        });
        machine.Feed<Press>(feed => feed.Module.RaiseHalt());
        await machine.Completion;
        Assert.AreEqual((0, 12_000), (torn, next.Sum()));
    }

    [TestMethod]
    public void AFullQueueIsReportedToWhoeverRaises()
    {
        using var machine = new EMachine(GiottoApp.Modules);
        var press = machine.Inputs<Press>().Module;
        Enumerable.Range(0, EventQueue.EarlyCapacity).ToList().ForEach(press.RaiseStroke);
        Assert.AreEqual("GIO5006", Assert.ThrowsExactly<GiottoException>(() => press.RaiseStroke()).Code);

        var running = new EventQueue();
        running.Begin();
        Enumerable.Range(0, EventQueue.Capacity).ToList().ForEach(_ => running.Raise("Press", 1, [1]));
        Assert.AreEqual("GIO5006", Assert.ThrowsExactly<GiottoException>(() => running.Raise("Press", 1, [1])).Code);
    }

    [TestMethod]
    public void EventsAllocateNothingInEitherDialect()
    {
        using var folder = new TempFolder();
        using var run = Simulation.Start<Press>(options => options.Use(new Script()).Include<Relay>().TraceFile = folder["out.csv"]);
        long Round()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            for (var count = 0; count < 300; count++)
            {
                run.Module.RaiseStroke(count);
                run.Module.RaiseDrawn();
                run.Advance(Ms(7));
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Round();
        Assert.AreEqual(0, Round());
        Assert.AreEqual(1_050, run.Of<Relay>().Module.Legs);
    }

    [TestMethod]
    public void TheAgendaKeepsItsOrderThroughRemovals()
    {
        var (random, agenda, times) = (new Random(7), new Agenda(8), Enumerable.Repeat(Agenda.Never, 8).ToArray());
        for (var round = 0; round < 20_000; round++)
        {
            var component = random.Next(times.Length);
            agenda.Remove(times[component], component);
            agenda.Add(times[component] = random.Next(6) is > 0 and var time ? time : Agenda.Never, component, component);
            Assert.AreEqual(times.Min(), agenda.EarliestTime);
            for (var (due, link) =
                (times.Min(), round % 5 == 0 && times.Min() != Agenda.Never ? agenda.TakeEarliest() : Agenda.End); link != Agenda.End; link = agenda.Next[link])
            {
                Assert.AreEqual(due, times[link]);
                times[link] = Agenda.Never;
            }
        }
    }
}
