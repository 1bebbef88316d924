namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>
/// Random programs go through the compiler, the generator and the machine, and must do what the language's rules say.
/// </summary>
[TestClass]
public sealed class RandomProgramTests
{
    [TestMethod]
    public void TheProgramsExerciseEveryKindOfRow()
    {
        var kinds = RandomCase.All.SelectMany(item => item.Expected.Rows)
            .Where(row => Agreement.Time(row) > 0).CountBy(Agreement.KindOf).ToList();
        Assert.HasCount(10, kinds);
        Assert.IsGreaterThan(100, kinds.Min(kind => kind.Value), string.Join(' ', kinds));
    }

    [TestMethod]
    public Task ASimulationGivesTheTraceOfTheRules() => RandomCase.CheckEach(item =>
    {
        using var folder = new TempFolder();
        Agreement.OfRows(item.Expected, item.Simulate(item.Parameters(folder)).Rows);
    });

    [TestMethod]
    public Task TheOrderOfModulesDoesNotShow() => RandomCase.CheckEach(item =>
    {
        using var folder = new TempFolder();
        var reversed = item with { Modules = [.. item.Modules.Reverse()] };
        Lines.AreEqual(item.Simulate(item.Parameters(folder)).Rows, reversed.Simulate(item.Parameters(folder)).Rows);
    });

    [TestMethod]
    [DataRow("nobody")]
    [DataRow("a listener")]
    [DataRow("a trace file")]
    public Task ASimulationCallsUserCodeInOrderWhoeverObserves(string observer) => RandomCase.CheckEach(item =>
    {
        using var folder = new TempFolder();
        var configure = item.Parameters(folder);
        configure += options => options.TraceFile = observer == "a trace file" ? folder["trace.csv"] : null;
        Agreement.OfCalls(item.Expected, item.Simulate(configure, listens: observer == "a listener").Calls);
    });

    [TestMethod]
    public Task ASimulatedTraceReplays() => RandomCase.CheckEach(item =>
    {
        using var folder = new TempFolder();
        item.Simulate(item.Parameters(folder) + (options => options.TraceFile = folder["trace.csv"]));
        CheckReplay(item, item.Expected, folder["trace.csv"]);
    });

    [TestMethod]
    [DataRow(SchedulingPolicy.DeadlineMonotonic, 0)]
    [DataRow(SchedulingPolicy.NonPreemptiveEdf, 1)]
    [DataRow(SchedulingPolicy.Inline, 2)]
    public Task ARealTimeRunFollowsTheRulesAndReplays(SchedulingPolicy policy, int first) =>
        RandomCase.CheckEach(RandomCase.All.Where((_, index) => index % 7 == first), async item =>
        {
            using var folder = new TempFolder();
            var configure = item.Parameters(folder);
            configure += options => options.Scheduling = policy;
            configure += options => options.TraceFile = folder["trace.csv"];
            var run = await item.RunInRealTime(configure, new VirtualClock());

            var expected = item.ExpectedOf(run.Rows, isPunctual: policy != SchedulingPolicy.Inline);
            Agreement.OfRows(expected, run.Rows);
            Agreement.OfCallsOnThreads(expected, run.Calls);
            if (policy == SchedulingPolicy.Inline && !expected.Calls.Exists(call => call.IsBackground))
            {
                Agreement.OfCalls(expected, run.Calls);
            }

            CheckReplay(item, expected, folder["trace.csv"]);
        });

    [TestMethod]
    public Task ATraceOnTheRealClockReplays() =>
        RandomCase.CheckEach(RandomCase.All.Where((_, index) => index % 7 == 3), async item =>
        {
            using var folder = new TempFolder();
            var configure = item.Parameters(folder) + (options => options.TraceFile = folder["trace.csv"]);
            var run = await item.RunInRealTime(configure, clock: null);

            var expected = item.ExpectedOf(run.Rows);
            Agreement.OfRows(expected, run.Rows);
            CheckReplay(item, expected, folder["trace.csv"]);
        });

    // Getters and background tasks would give the same values again, so only their absence shows that it is a replay.
    private static void CheckReplay(RandomCase item, Evaluation expected, string trace)
    {
        var replay = item.Simulate(options => options.InputsFile = trace);
        Lines.AreEqual(
            File.ReadLines(trace).Skip(1).Where(row => Agreement.KindOf(row) is not ("overrun" or "execution")),
            replay.Rows,
            "in the replay");
        Agreement.OfCalls(expected, replay.Calls, call =>
            !call.IsBackground && !call.Text.StartsWith("get ", StringComparison.Ordinal));
    }
}
