using System.Diagnostics;
using System.Diagnostics.Metrics;
using Giotto.App;

namespace Giotto.Runtime.Tests.Isolation;

/// <summary>The API of a machine that really runs in a child process.</summary>
[TestClass]
public sealed class IsolatedMachineTests
{
    [TestMethod]
    public void ValuesOfEveryTypeGoInAsFeedsAndComeBackInSnapshotsAndRows() => InApp.Run(static async () =>
    {
        var parcel = new Parcel(
            "x \"y\"", 'q', DayOfWeek.Friday, -1.50m, null, new(1, 2.5f), (true, new(9)), default, ["a", ""], Ms(3));
        var options = InApp.Options();
        var heard = new TaskCompletionSource<Parcel>();
        options.Listeners.Add(row => _ = row.Name == "Echo.outP"
            && row.TryGetValue(out Parcel value) && value.Grade == 'q'
            && heard.TrySetResult(value));
        using var machine = new EMachine([Definition<Echo>()], options);
        machine.Inputs<Echo>().Module.T = "before the start \uD800";
        machine.Start();
        Assert.AreNotEqual(Environment.ProcessId, machine.ChildProcessId);
        machine.Feed<Echo>(echo =>
        {
            echo.Module.D = -1.5e-7;
            echo.Module.L = long.MinValue;
            echo.Module.P = parcel;
        });
        Eventually(() => machine.Snapshot<Echo>().Module.OutL != 0);
        machine.Dispose();

        var last = machine.Snapshot<Echo>().Module;
        Assert.AreEqual(("before the start \uD800", -1.5e-7, long.MinValue), (last.OutT, last.OutD, last.OutL));
        foreach (var back in new[] { last.OutP, await heard.Task })
        {
            Assert.AreEqual(
                (parcel.Label, parcel.Price, parcel.Count, parcel.Pair), (back.Label, back.Price, back.Count, back.Pair));
            Assert.AreEqual("a|", string.Join('|', back.Tags));
        }
    });

    [TestMethod]
    public void AnAppWhoseOwnMemoryIsLockedCanEndAnIsolatedRun() => InApp.Run(static async () =>
    {
        using var locking = new MachineOptions { Priority = 0, LockMemory = true }.Start<Echo>();
        using var machine = InApp.Options().Start<Echo>();
        machine.Stop();
        await machine.Completion;
        Assert.IsTrue(machine.Completion.IsCompletedSuccessfully);
    });

    [TestMethod]
    public void TheValuesOfOneFeedReachOneInstantAndASnapshotShowsOne() => InApp.Run(static () =>
    {
        using var machine = InApp.Options().Start<Echo>();
        var seen = new HashSet<int>();
        for (var number = 1; seen.Count < 100; number++)
        {
            machine.Feed<Echo>(echo => echo.Module.L = -(echo.Module.I = number));
            var now = machine.Snapshot<Echo>().Module;
            Assert.AreEqual(now.OutI, -now.OutL);
            seen.Add(now.OutI);
        }
    });

    [TestMethod]
    public void TheChildTracesOnlyTheNamesThatItIsGiven() => InApp.Run(static async () =>
    {
        using var folder = new TempFolder();
        var options = InApp.Options();
        options.Duration = Ms(1);
        options.TraceFile = folder["t.csv"];
        options.TraceOnly.Add("Echo.outI");
        using var machine = await options.Run<Echo>();
        Lines.AreEqual(
            "time_us,kind,name,value\n0,only,Echo.outI,\n0,actuator,Echo.outI,0\n1000,actuator,Echo.outI,0",
            File.ReadAllLines(folder["t.csv"]));
    });

    [TestMethod]
    public void ALargePortCrossesBothWays() => InApp.Run(static () =>
    {
        using var machine = InApp.Options().Start<Easel>();
        var canvas = default(Canvas);
        new Random(1).NextBytes(canvas);
        machine.Inputs<Easel>().Module.SetPainted(in canvas);
        Eventually(() => ((ReadOnlySpan<byte>)machine.Snapshot<Easel>().Module.Shown).SequenceEqual(canvas));
    });

    [TestMethod]
    public void ParametersAreSetBeforeAndDuringTheRunAndAWrongOneIsRefusedAtOnce() => InApp.Run(static () =>
    {
        using var machine = InApp.Options().SetParameter("Gantry.reach", 7).Start<Gantry>();
        Eventually(() => machine.Snapshot<Gantry>().Module.Y.Push == 7 * 2 * 3);
        machine.SetParameter("Gantry.x.gain", 4);
        machine.Feed<Gantry>(gantry => gantry.Module.Y.Style = Drive.Reversed);
        Eventually(() => machine.Snapshot<Gantry>().Module.Y.Push == -7 * 4 * 3);
        Assert.AreEqual("GIO6009", Assert.Throws<GiottoException>(() => machine.SetParameter("Gantry.x.gian", 1)).Code);
        Assert.AreEqual("GIO6011", Assert.Throws<GiottoException>(() => machine.SetParameter("Gantry.x.channel", 1)).Code);
        machine.Inputs<Gantry>().Module.Shutter = true;
        Eventually(() => machine.Snapshot<Gantry>().Module.X.Mode == Axis.Mode.Held);

        machine.Dispose();
        Assert.AreEqual(0, machine.Snapshot<Gantry>().Module.Y.Push, "The last snapshot has the safe values.");
    });

    [TestMethod]
    public void EventsArriveInOrderAndNoneIsLostInABurst() => InApp.Run(static () =>
    {
        const int Burst = 70_000;
        var options = InApp.Options().SetUp(static setup => setup.Use(new Script()));
        options.TraceFile = "run.csv";
        using var machine = new EMachine([Definition<Press>()], options);
        var press = machine.Inputs<Press>().Module;
        press.RaiseStroke(0);
        machine.Start();

        // The child takes nothing, so that the ring and the queue before it fill up.
        InApp.Signal(machine.ChildProcessId, "STOP");
        var next = 1;
        Assert.AreEqual("GIO5006", Assert.Throws<GiottoException>(() => RaiseUpTo(Burst)).Code);
        InApp.Signal(machine.ChildProcessId, "CONT");
        Eventually(() => Record(() => RaiseUpTo(Burst)) is null);
        Eventually(() => Strokes().Count == Burst);
        CollectionAssert.AreEqual(Enumerable.Range(0, Burst).ToList(), Strokes());

        void RaiseUpTo(int end)
        {
            for (; next < end; next++)
            {
                press.RaiseStroke(next);
            }
        }

        static List<int> Strokes()
        {
            using var trace = new StreamReader(new FileStream("run.csv", FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
            var rows = trace.ReadToEnd().Split('\n').SkipLast(1).Select(row => row.Split(','));
            return [.. rows.Where(row => row[2] == "Press.stroke").Select(row => int.Parse(row[3], null))];
        }
    });

    [TestMethod]
    public void CallsOnLfPortsAreAnsweredWithdrawnAndCanceledAtTheEnd() => InApp.Run(static async () =>
    {
        var options = InApp.Options();
        var rows = options.Record();
        options.TraceFile = "run.csv";
        using var machine = new EMachine([Definition<Desk>()], options);
        var counter = machine.Inputs<Desk>().Module.Counter;
        var early = counter.SendFileAsync(new() { Size = 1 }, 0);
        machine.Start();
        await Task.WhenAll(Enumerable.Range(1, 50)
            .Select(size => Task.Run(() => counter.SendFileAsync(new() { Size = size }, 0)))
            .Append(early));
        using var giveUp = new CancellationTokenSource();
        var withdrawn = counter.ReceiveRungAsync(giveUp.Token);
        var unanswered = counter.ReceiveRungAsync();
        Assert.AreEqual(1276, (await counter.ReceiveTotalAsync()).Item1);
        await giveUp.CancelAsync();
        await Assert.ThrowsAsync<OperationCanceledException>(() => withdrawn);
        Assert.IsFalse(unanswered.IsCompleted);

        machine.Dispose();
        await Assert.ThrowsAsync<OperationCanceledException>(() => unanswered);
        Assert.EndsWith("Desk.counter.Rung?:cancel,1", rows[^1]);
        Lines.AreEqual(File.ReadLines("run.csv").Skip(1), rows);
    });

    [TestMethod]
    public void ASimulationOfAllLanguagesGivesItsListenersTheSameRowsAsWithoutIsolation() => InApp.Run(static () =>
    {
        string[] names = ["Rig", "Gantry", "Press", "Desk", "Client", "Server", "Furnace"];
        File.WriteAllText("in.csv", """
            time_us,kind,name,value
            1000,event,Press.stroke,3
            2000,event,Desk.counter.Chat,2
            3000,event,Desk.counter.Total?,
            30000,sensor,Gantry.shutter,true
            """);
        List<string> Simulate(params string[] flags)
        {
            List<string> rows = [];
            var exitCode = new ConsoleRun(null, TextWriter.Null).Run(
                ["--simulate", "--for", "100s", "--inputs", "in.csv", "--set", "Gantry.reach=9", .. flags],
                [.. GiottoApp.Modules.Where(module => names.Contains(module.Name))],
                options => options.SetUp(static setup => setup.Use(new Script()).Use(new Logbook()))
                    .Listeners.Add(row => rows.Add($"{row.ToString()} {row.Value?.GetType()}")));
            Assert.AreEqual(0, exitCode);
            return rows;
        }

        var expected = Simulate();
        Assert.IsGreaterThan(100_000, expected.Count, "They do not fit the ring at once.");
        Lines.AreEqual(expected, Simulate("--isolated"));
    });

    [TestMethod]
    public void AListenerThatBlocksLosesCountedRowsAndHoldsUpNoInstant() => InApp.Run(static async () =>
    {
        var options = InApp.Options();
        using var goOn = new ManualResetEventSlim();
        var heard = 0;
        options.TraceFile = "run.csv";
        options.Listeners.Add(_ =>
        {
            goOn.Wait();
            heard++;
        });
        using var machine = options.Start<Echo>();
        machine.Inputs<Echo>().Module.T = new string('x', 10_000);
        Eventually(() => machine.GetStatistics().LostRows > 100);
        Eventually(() => machine.Warnings.Any(warning => warning.Contains("lose rows", StringComparison.Ordinal)));
        goOn.Set();
        machine.Stop();
        await machine.Completion;
        Assert.AreEqual(File.ReadLines("run.csv").Count() - 1, heard + machine.GetStatistics().LostRows);
    });

    [TestMethod]
    public void AListenerThatThrowsEndsASimulationThatHasFilledItsRing() => InApp.Run(static () =>
    {
        using var errors = new StringWriter();
        static void Listen(TraceEvent row)
        {
            Thread.Sleep(500);
            throw new IOException(row.Name);
        }

        var exitCode = new ConsoleRun(null, errors)
            .Run(["--simulate", "--isolated"], [Definition<Echo>()], options => options.Listeners.Add(Listen));
        Assert.AreEqual(1, exitCode);
        Assert.Contains("error GIO5002: A listener threw", errors.ToString());
    });

    [TestMethod]
    public void AStallIsNamedWhileASnapshotWaitsForItsEnd() => InApp.Run(static async () =>
    {
        var options = InApp.Options().Include<Easel>()
            .SetUp(static setup => setup.Use(Script.On("read", 1, () => Eventually(() => File.Exists("go on")))));
        using var machine = options.Start<Rig>();
        var reading = Task.Run(() => Eventually(() => machine.Snapshot<Rig>().Time > TimeSpan.Zero));
        Eventually(() => machine.Warnings.Any(warning => warning.Contains("function 'read'", StringComparison.Ordinal)));
        await File.WriteAllTextAsync("go on", "");
        await reading;
    });

    [TestMethod]
    public void StatisticsMetricsAndOverrunsReachTheApp() => InApp.Run(static async () =>
    {
        Dictionary<string, long> counts = [];
        using var meters = new MeterListener();
        meters.InstrumentPublished = (instrument, listener) => listener.EnableMeasurementEvents(instrument);
        meters.SetMeasurementEventCallback<long>((instrument, count, tags, _) =>
        {
            var key = $"{instrument.Name} {(tags.IsEmpty ? "" : tags[0].Value)}";
            counts[key] = counts.GetValueOrDefault(key) + count;
        });
        meters.Start();
        List<Overrun> overruns = [];
        var options = InApp.Options().SetUp(static setup => setup.Use(Script.On("fast", 3, () => Thread.Sleep(30))));
        options.Duration = Ms(200);
        options.OnOverrun = overruns.Add;
        using var machine = await options.Run<Rig>();

        var statistics = machine.GetStatistics();
        var fast = statistics.Tasks.Single(task => task.Name == "Rig.fast");
        Assert.AreEqual(
            (Ms(200), 21L, 21L, Ms(2)), (statistics.Time, statistics.Instants, counts["giotto.instants "], fast.Wcet));
        Assert.IsGreaterThanOrEqualTo(Ms(29), fast.WorstTime);
        Assert.Contains(("Rig.fast", Ms(30)), overruns.Select(overrun => (overrun.Task, overrun.Time)));
        Assert.AreEqual(
            (statistics.Overruns, fast.Overruns), (overruns.Count, counts["giotto.task.overruns Rig.fast"]));
        Assert.AreEqual(fast.RunsAboveWcet, counts["giotto.task.wcet_exceeded Rig.fast"]);
    });

    [TestMethod]
    public void TheChildAllocatesNothingWhileTheAppFeedsRaisesListensAndReads() => InApp.Run(static async () =>
    {
        var options = InApp.Options().Include<Press>().Include<Desk>().Include<Easel>()
            .SetUp(static setup => setup.Use(AllocationWatch.Create()));
        options.Listeners.Add(_ => { });
        using var machine = options.Start<Rig>();
        var inputs = machine.Inputs<Rig>();
        while (!File.Exists(AllocationWatch.Verdict))
        {
            inputs.Module.Level = 1;
            inputs.Of<Press>().Module.RaiseStroke(1);
            await inputs.Of<Desk>().Module.Counter.ReceiveTotalAsync();
            machine.Snapshot<Rig>();
            machine.GetStatistics();
            await Task.Delay(20);
        }

        machine.Dispose();
        Assert.AreEqual("0", File.ReadAllText(AllocationWatch.Verdict));
    });

    [TestMethod]
    public void AFaultKeepsItsCodeItsPlaceAndItsStack() => InApp.Run(static async () =>
    {
        using var machine = InApp.Options().SetUp(static setup => setup.Use(Script.On("write", 4, Overheat))).Start<Rig>();
        var fault = (ProgramFaultException)await machine.Fault("GIO5001");
        Assert.AreEqual(("Rig", "write", Ms(30), 1), (fault.Module, fault.Function, fault.Time, machine.ExitCode));
        Assert.AreEqual("too hot", fault.InnerException!.Message);
        Assert.Contains(nameof(Overheat), fault.InnerException.StackTrace!);
        Assert.Contains("System.IO.IOException", fault.ToString());

        var unsupplied = Assert.Throws<GiottoException>(() => InApp.Options().Start<Rig>());
        Assert.AreEqual("GIO4007", unsupplied.Code);
        Assert.Contains("MachineOptions.SetUp", unsupplied.Message);
    });

    [TestMethod]
    public void AListenerThatThrowsAndTheAppsOwnControlEachEndTheRun() => InApp.Run(static async () =>
    {
        var options = InApp.Options();
        options.Listeners.Add(_ => Overheat());
        using var failing = options.Start<Echo>();
        Assert.IsInstanceOfType<IOException>((await failing.Fault("GIO5002")).InnerException);

        var control = new RunControl();
        using var ended = InApp.Options().Use(control).Start<Echo>();
        control.End(5);
        await ended.Completion;
        Assert.AreEqual((5, true), (ended.ExitCode, control.Ending.IsCancellationRequested));
    });

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    public void AProcessThatTheChildStartsInheritsNothingAndHidesNoDeath() => InApp.Run(static async () =>
    {
        static List<string?> Descriptors(int process) =>
            [.. new DirectoryInfo($"/proc/{process}/fd").GetFiles().Select(file => file.LinkTarget)];

        var ofApp = Descriptors(Environment.ProcessId);
        using var machine = InApp.Options().SetUp(StartGrandchild).Start<Echo>();
        using var grandchild = Process.GetProcessById(int.Parse(File.ReadAllText("grandchild"), null));
        try
        {
            var variables = File.ReadAllText($"/proc/{grandchild.Id}/environ");
            Assert.DoesNotContain("GIOTTO_CHILD", variables);
            Assert.DoesNotContain("DOTNET_STARTUP_HOOKS", variables);
            Assert.IsEmpty(Descriptors(grandchild.Id).Except(ofApp).Intersect(Descriptors(machine.ChildProcessId!.Value)));
            InApp.Signal(machine.ChildProcessId, "KILL");
            await machine.Fault("GIO5030");
        }
        finally
        {
            grandchild.Kill();
        }
    });

    private static void Overheat() => throw new IOException("too hot");

    private static void StartGrandchild(MachineSetup setup)
    {
        if (!File.Exists("grandchild"))
        {
            using var sleeper = Process.Start("sleep", "300");
            File.WriteAllText("grandchild", $"{sleeper.Id}");
        }
    }

    private static GiottoException? Record(Action action)
    {
        try
        {
            action();
            return null;
        }
        catch (GiottoException error)
        {
            return error;
        }
    }
}
