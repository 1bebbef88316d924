using Retry;

namespace Giotto.Runtime.Tests;

[TestClass]
public sealed class EasmTests
{
    private const string Statuses = "0: 16:1 squared is 1 (try 1) 136:2 squared is 4 (try 2) 260:3 got no answer";

    [TestMethod]
    public void TheSampleRetriesAndGivesUp()
    {
        List<string> rows = [];
        using var run = Simulation.Start<Client>(options => rows = options.Include<Server>().Record());
        run.Advance(Ms(290));
        Assert.AreEqual(Statuses, rows.Of("Client.status"));
        Assert.AreEqual((3, 6L, "3 got no answer"), (run.Module.Tries, run.Module.Asked, run.Module.Status));
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public async Task TheSampleGivesTheSameOnTwoNodes(bool isSimulated)
    {
        using var cluster = new Cluster([Definition<Client>(), Definition<Server>()], "Client:desk", "Server:cellar")
        {
            IsSimulated = isSimulated,
            Bus = new EmbeddedBus { Loss = 0.05 },
            Configure = options => (options.Duration, options.Scheduling) = (Ms(290), SchedulingPolicy.Inline),
        };
        cluster.StartAll();

        // In real time the server answers as soon as it has computed.
        Assert.AreEqual(isSimulated ? Statuses : Statuses.Replace("16:", "9:").Replace("136:", "129:"), (await cluster.Finish()).Of("Client.status"));
    }

    [TestMethod]
    public void ComparingSchedulesTellsTimesFromValues()
    {
        static ScheduleComparison Compare(int? late = null) => Simulation.CompareSchedules<Client>(
            run => run.Advance(Ms(290)), 20, options => options.Include<Server>().LateShare = late ?? 0);
        Assert.AreEqual(ScheduleDependence.Times, Compare().Dependence);
        var lossy = Compare(late: 1);
        Assert.AreEqual((ScheduleDependence.Values, 1), (lossy.Dependence, lossy.Seed));
        Assert.StartsWith("With the seed 1, 'wire.question' has no more rows, and without one 4000,actuator,wire.question,1", lossy.ToString());
        var punctual = Simulation.CompareSchedules<Doubler>(run =>
        {
            NamedPorts.Of(run).Set("level", 4);
            NamedPorts.Of(run).Raise("go");
            run.Advance(Ms(50));
            Assert.AreEqual(8, NamedPorts.Of(run).Get<int>("result"));
        });
        Assert.AreEqual((ScheduleDependence.None, null), (punctual.Dependence, punctual.Seed));
    }

    [TestMethod]
    public void AnInstantAllocatesNothing()
    {
        using var folder = new TempFolder();
        using var run = Simulation.Start<Doubler>(options => (options.TraceFile, options.CompletionSeed) = (folder["out.csv"], 1));
        var ports = NamedPorts.Of(run);
        ports.Raise("go");
        run.Advance(Ms(100));
        var before = GC.GetAllocatedBytesForCurrentThread();
        run.Advance(Ms(5_000));
        Assert.AreEqual(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.AreEqual(510, ports.Get<long>("done"));
    }

    [TestMethod]
    public async Task ARealResultCountsFromTheNextTickOrIsDiscardedAndTheRunReplays()
    {
        using var folder = new TempFolder();
        var (clock, durations) = (new VirtualClock(), new Queue<double>([2.5, 12.5, 0.5]));
        var options = new MachineOptions { Duration = Ms(55), TraceFile = folder["real.csv"] };
        var rows = options.Record();
        clock.Configure(options);
        using var machine = new EMachine([Worker(() => clock.Compute(durations.Dequeue()))], options);
        machine.Start();
        await machine.Completion;
        Assert.AreEqual("3:1 41:2", rows.Of("W.shown").Replace("0:0 ", ""));
        Assert.AreEqual(("30:W.work", 1), (rows.Of("overrun"), machine.GetStatistics().Overruns));

        var replay = new MachineOptions { InputsFile = folder["real.csv"] };
        var replayed = replay.Record();
        var simulation = App.ProgramRun.Step([Worker(() => { })], replay);
        simulation.StepUntil(55_000);
        simulation.EndHere();
        Lines.AreEqual(rows.Where(row => !row.Contains("overrun", StringComparison.Ordinal)), replayed);
    }

    [TestMethod]
    public async Task ALateResultEndsTheRunUnderThePolicyToStop()
    {
        var (clock, options) = (new VirtualClock(), new MachineOptions { OverrunPolicy = OverrunPolicy.Stop });
        clock.Configure(options);
        using var machine = new EMachine([Worker(() => clock.Compute(11))], options);
        machine.Start();
        Assert.AreEqual("GIO5003", (await Assert.ThrowsAsync<GiottoException>(() => machine.Completion)).Code);
    }

    [TestMethod]
    public void TheBuilderReportsAsTheCompilerDoes()
    {
        static string Error(Func<ECodeBuilder, ECodeBuilder> build) =>
            Assert.ThrowsExactly<GiottoException>(() => build(new ECodeBuilder("B")).Build()).Diagnostic;
        Assert.StartsWith("B(2): error GIO2205: 'pop' needs a value", Error(code => code.Nop().Pop().Ret()));
        Assert.StartsWith("B(1): error GIO2001: There is no label 'Lop'. Did you mean 'Loop'?", Error(code => code.Jmp("Lop").Label("Loop").Ret()));
        Assert.StartsWith("B(3): error GIO2204", Error(code => code.Output("o", 1).Function("f", [], ["o"], _ => { }).Com("f").Ret()));
        Assert.ThrowsExactly<ArgumentException>(() => new ECodeBuilder("a,b"));
        Assert.ThrowsExactly<ArgumentException>(() => new ECodeBuilder("B").Internal("x", 1m));
    }

    [TestMethod]
    public void ABuiltFunctionReachesOnlyWhatItDeclares()
    {
        static string Fault(Action<NamedPorts> body)
        {
            var program = new ECodeBuilder("B").Internal("a", 0).Internal("b", 0).Function("f", ["a"], [], body).Com("f").Ret().Build();
            var machine = App.ProgramRun.Step([program], new MachineOptions());
            return Assert.ThrowsExactly<ProgramFaultException>(() => machine.StepUntil(0)).Message;
        }

        Assert.Contains(
            "Function 'f' of module 'B' threw at logical time 0 us: ArgumentException: 'b' is not a port that", Fault(ports => ports.Get<int>("b")));
        Assert.Contains("'a' is not a port that this function writes", Fault(ports => ports.Set("a", 1)));
        Assert.Contains("'a' is not of the type Double", Fault(ports => ports.Get<double>("a")));
    }

    // Every 20 ms it has 10 for its work, and shows the result as soon as there is one.
    private static ModuleDefinition Worker(Action work) => new ECodeBuilder("W")
        .Internal("n", 0).Output("shown", 0)
        .Function("work", [], ["n"], ports =>
        {
            work();
            ports.Set("n", ports.Get<int>("n") + 1);
        })
        .Function("show", ["n"], ["shown"], ports => ports.Set("shown", ports.Get<int>("n")))
        .Psh(1).Emp("done", "Show").Pop()
        .Label("Again").Psh(10).Cal("clk", "work", "done").Add(10).Emp("clk", "Again").Pop().Ret()
        .Label("Show").Wrt("show").Psh(1).Emp("done", "Show").Pop().Ret()
        .Build();

    // From the signal on, it doubles its input with a LET of 10 ms.
    private sealed class Doubler : IModule
    {
        public static ModuleDefinition Definition { get; } = new ECodeBuilder("Doubler")
            .Signal(PortMemory.Environment, "go").Environment("level", 0).Internal("x", 0).Output("result", 0)
            .Function("twice", ["level"], ["x"], ports => ports.Set("x", 2 * ports.Get<int>("level")))
            .Function("show", ["x"], ["result"], ports => ports.Set("result", ports.Get<int>("x")))
            .Psh(1).Emp("go", "Loop").Pop().Ret()
            .Label("Loop").Wrt("show").Psh(10).Pol("clk", "twice", "done").Emp("clk", "Loop").Pop().Ret()
            .Build();
    }
}
