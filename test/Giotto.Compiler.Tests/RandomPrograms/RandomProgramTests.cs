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
    public void SomeProgramsStayInAModeWithMoreThanAThousandInstants()
    {
        static int MostReleases(RandomCase item) => item.Expected.Rows
            .Where(row => Agreement.KindOf(row) == "release")
            .CountBy(row => row.Split(',')[2])
            .Select(task => task.Value).DefaultIfEmpty().Max();

        Assert.IsGreaterThan(1, RandomCase.All.Count(item => MostReleases(item) > 1_100));
    }

    [TestMethod]
    public Task ASimulationFollowsTheRulesInAnyOrderOfModules() => RandomCase.CheckEach(item =>
    {
        using var folder = new TempFolder();
        var run = item.Simulate(item.Parameters(folder));
        Agreement.OfRows(item.Expected, run.Rows);
        Agreement.OfCalls(item.Expected, run.Calls);

        var reversed = item with { Modules = [.. item.Modules.Reverse()] };
        Lines.AreEqual(run.Rows, reversed.Simulate(item.Parameters(folder)).Rows);
    });

    [TestMethod]
    public Task ASimulationThatNobodyObservesMakesTheSameCalls() => RandomCase.CheckEach(item =>
    {
        using var folder = new TempFolder();
        Agreement.OfCalls(item.Expected, item.Simulate(item.Parameters(folder), listens: false).Calls);
    });

    [TestMethod]
    public Task ASimulationsTraceFileFollowsTheRulesAndReplays() => RandomCase.CheckEach(item =>
    {
        using var folder = new TempFolder();
        var configure = item.Parameters(folder) + (options => options.TraceFile = folder["trace.csv"]);
        Agreement.OfCalls(item.Expected, item.Simulate(configure, listens: false).Calls);
        Agreement.OfRows(item.Expected, File.ReadAllLines(folder["trace.csv"])[1..]);
        CheckReplay(item, item.Expected, folder["trace.csv"]);
    });

    [TestMethod]
    [DataRow(SchedulingPolicy.DeadlineMonotonic, 0)]
    [DataRow(SchedulingPolicy.NonPreemptiveEdf, 1)]
    [DataRow(SchedulingPolicy.Inline, 2)]
    public Task ARealTimeRunFollowsTheRulesAndReplays(SchedulingPolicy policy, int share) =>
        RandomCase.CheckEach(ForRealTime(share), async item =>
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
        RandomCase.CheckEach(ForRealTime(3), async item =>
        {
            using var folder = new TempFolder();
            var configure = item.Parameters(folder) + (options => options.TraceFile = folder["trace.csv"]);
            var run = await item.RunInRealTime(configure, clock: null);

            var expected = item.ExpectedOf(run.Rows);
            Agreement.OfRows(expected, run.Rows);
            CheckReplay(item, expected, folder["trace.csv"]);
        });

    [TestMethod]
    public async Task ARunThatSkipsLateTasksReplays()
    {
        var skips = 0;
        await RandomCase.CheckEach(ForRealTime(1), async item =>
        {
            using var folder = new TempFolder();
            var clock = new VirtualClock();
            var calls = 0;
            var configure = item.Parameters(folder);
            configure += options => options.OverrunPolicy = OverrunPolicy.Skip;
            configure += options => options.TraceFile = folder["trace.csv"];
            var run = await item.RunInRealTime(configure, clock, () => Interlocked.Increment(ref calls) % 7 == 0 ? 5 : 0);

            var replay = item.Simulate(options => options.InputsFile = folder["trace.csv"]);
            Lines.AreEqual(run.Rows.Where(row => Agreement.KindOf(row) != "overrun"), replay.Rows);
            skips += run.Rows.Count(row => Agreement.KindOf(row) == "skip");
        });
        Assert.IsGreaterThan(20, skips);
    }

    // Threads differ most from a simulation where runs are cancelled, so all such programs are in one of four shares.
    private static IEnumerable<RandomCase> ForRealTime(int share) => RandomCase.All
        .Where((item, index) => index % 5 == 0 || item.Expected.Rows.Exists(row => Agreement.KindOf(row) == "abort"))
        .Where((_, index) => index % 4 == share);

    // Getters and background tasks would give the same values again, so only their absence shows that it is a replay.
    private static void CheckReplay(RandomCase item, Evaluation expected, string trace)
    {
        var replay = item.Simulate(options => options.InputsFile = trace);
        Lines.AreEqual(
            File.ReadLines(trace).Skip(1).Where(row => Agreement.KindOf(row) is not ("overrun" or "execution" or "init")),
            replay.Rows,
            "in the replay");
        Agreement.OfCalls(expected, replay.Calls, call =>
            !call.IsBackground && !call.Text.StartsWith("get ", StringComparison.Ordinal));
    }
}
