namespace Giotto.Runtime.Tests.Faults;

/// <summary>
/// The furnace's two tasks have a LET of 10 ms, and it may switch every 40 ms. The virtual clock makes each case exact.
/// </summary>
[TestClass]
public sealed class MissTests
{
    private readonly VirtualClock _clock = new();

    [TestMethod]
    [DataRow(OverrunPolicy.Wait)]
    [DataRow(OverrunPolicy.Stop)]
    public async Task ATaskThatSkipsHoldsUpNeitherTimeNorTheOnlyWorker(OverrunPolicy policyOfTheRun)
    {
        var options = Options(Logbook.On("log", 2, () => _clock.Compute(45)), 90);
        options.OverrunPolicy = policyOfTheRun;
        options.Processors.Add(0);
        var rows = options.Record();
        var statistics = (await options.Run<Furnace>()).GetStatistics();
        Assert.AreEqual("0:1 10:20 20:40 30:60 40:80 50:100 60:120 70:140 80:160 90:180", Updates(rows, "burner"));
        Assert.AreEqual("0:2 10:1 20:1 30:1 40:1 50:1 60:1 70:2 80:3 90:4", Updates(rows, "damper"));
        Assert.AreEqual(
            (TimeSpan.Zero, 0),
            (statistics.LatenessMax, statistics.Tasks.Single(task => task.Name == "Furnace.control").Overruns));
    }

    [TestMethod]
    [DataRow(1, "0:firing 40:late 80:firing")]
    [DataRow(4, "0:firing 40:late 80:firing")]
    [DataRow(5, "0:firing 80:late 120:firing")]
    [DataRow(0, "0:firing")]
    public async Task AGuardSeesAMissOfItsLastSlot(int lateCall, string modes)
    {
        var options = Options(Logbook.On("log", lateCall, () => _clock.Compute(11)), 170);
        var rows = options.Record();
        await options.Run<Furnace>();
        Assert.AreEqual(modes, rows.Of("Furnace"));
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public async Task ARunThatThrowsIsSkippedTracedAndCounted(bool isSimulated)
    {
        var book = Logbook.On("log", 2, () => throw new IOException("The disk is gone."));
        var options = Options(book, 100);
        var rows = options.Record();
        if (isSimulated)
        {
            App.ProgramRun.Step([Definition<Furnace>()], options).StepUntil(100_000);
        }
        else
        {
            var machine = await options.Run<Furnace>();
            Assert.AreEqual(1, machine.GetStatistics().Tasks.Single(task => task.Name == "Furnace.log").Exceptions);
            Assert.StartsWith(
                "Function 'log' of module 'Furnace' threw at logical time 10 ms: IOException: The disk is gone.",
                machine.Warnings.Single());
        }

        Assert.AreEqual("0:2 10:1 20:1 30:2 40:3", Updates(rows, "damper"));
        Assert.Contains("20000,skip,Furnace.log,exception", rows);
        Assert.AreEqual("0:firing 40:broken", rows.Of("Furnace"));
    }

    [TestMethod]
    public void AnUnobservedSimulationSkipsTheSameRun()
    {
        using var run = Simulation.Start<Furnace>(
            options => options.Use(Logbook.On("log", 2, () => throw new IOException())));
        run.Advance(Ms(40));
        Assert.AreEqual((3, Furnace.Mode.Broken), (run.Module.Damper, run.Module.Mode));
    }

    [TestMethod]
    public async Task RunsWithRandomMissesAndExceptionsReplay()
    {
        using var folder = new TempFolder();
        HashSet<string> reasons = [];
        for (var seed = 1; seed <= Mutations.Rounds(12); seed++)
        {
            var clock = new VirtualClock();
            var random = new Random(seed);
            var durations = Enumerable.Range(0, 50)
                .Select(_ => random.Next(5) == 0 ? 1 + (10 * random.Next(1, 4)) : 0)
                .ToList();
            var throwing = random.Next(1, 30);
            var book = new Logbook
            {
                OnCall = (name, count) =>
                {
                    clock.Compute(name == "log" ? durations[count] : 0);
                    _ = name == "log" && count == throwing ? throw new IOException() : 0;
                },
            };
            var options = new MachineOptions { Duration = Ms(400), TraceFile = folder["real.csv"] }.Use(book);
            clock.Configure(options);
            var recorded = options.Record();
            await options.Run<Furnace>();

            var replay = new MachineOptions { InputsFile = folder["real.csv"] }.Use(new Logbook());
            var replayed = replay.Record();
            var run = App.ProgramRun.Step([Definition<Furnace>()], replay);
            run.StepUntil(400_000);
            run.EndHere();
            Lines.AreEqual(recorded, replayed, $"Seed {seed}");
            reasons.UnionWith(recorded.Select(row => row.Split(',')).Where(row => row[1] == "skip").Select(row => row[3]));
        }

        Lines.AreEqual(["busy", "exception", "late"], reasons.Order());
    }

    [TestMethod]
    public async Task CallsThatBlockKeepNoWorkerFromTasksOrFromLaterCalls()
    {
        var calls = 0;
        var asking = new ECodeBuilder("Asking").Function("ask", [], [], _ => _clock.Compute(++calls < 3 ? 500 : 1))
            .Label("Again").Psh(10).Cal("clk", "ask").Pop().Psh(20).Emp("clk", "Again").Pop().Ret().Build();
        var options = Options(new Logbook(), 55);
        options.Processors.Add(0);
        var rows = options.Record();
        using var machine = new EMachine([asking, Definition<Furnace>()], options);
        machine.Start();
        await machine.Completion;
        Assert.AreEqual("10:Asking.ask 30:Asking.ask", rows.Of("overrun"));
        Assert.Contains("42000,completion,Asking.ask,completed", rows);
        Assert.AreEqual(TimeSpan.Zero, machine.GetStatistics().LatenessMax);
    }

    private static string Updates(List<string> rows, string actuator) =>
        rows.Where(row => row.Contains(",actuator,", StringComparison.Ordinal)).Of($"Furnace.{actuator}");

    private MachineOptions Options(Logbook book, double milliseconds)
    {
        var options = new MachineOptions { Duration = Ms(milliseconds) }.Use(book);
        _clock.Configure(options);
        return options;
    }
}
