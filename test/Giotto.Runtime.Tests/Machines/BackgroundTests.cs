using System.Collections.Concurrent;

namespace Giotto.Runtime.Tests.Machines;

[TestClass]
public sealed class BackgroundTests
{
    [TestMethod]
    public void ASimulationAwaitsARunAndCountsItsWcet()
    {
        var workshop = new Workshop { Hand = time => time == 75, Fetch = (_, token) => Task.Delay(1, token) };
        List<string> rows = [];
        using var run = Simulation.Start<Courier>(options => rows = options.Use(workshop).Record());
        run.Advance(Ms(115));
        Assert.AreEqual("30:10 60:20 115:30", rows.Of("Courier.fetch.parcels"));
        Assert.AreEqual("75:Courier.fetch 75:Courier.file", rows.Of("abort"));
        Assert.StartsWith("10:Courier.file 20:Courier.file", rows.Of("completion"));
    }

    [TestMethod]
    public async Task ARealRunPublishesWhenItHasEndedAndReplaysWithoutItsFunction()
    {
        using var folder = new TempFolder();
        var clock = new VirtualClock();
        var workshop = new Workshop
        {
            Hand = time => time == 95,
            File = _ => clock.Compute(14),
            Fetch = (time, _) =>
            {
                clock.Compute(time.Release.TotalMilliseconds switch { 0 => 3, 10 => 47, 70 => 42, _ => 5 });
                return time.Release == Ms(60) ? throw new IOException() : Task.CompletedTask;
            },
        };
        var options = new MachineOptions { Duration = Ms(130), TraceFile = folder["run.csv"] }.Use(workshop);
        clock.Configure(options);
        var rows = options.Record();
        var machine = await options.Run<Courier>();

        // The run of 70 ms is cancelled at 95 ms, and has not returned when its mode is entered again at 105 ms.
        Assert.AreEqual("10:10 60:20 125:30", rows.Of("Courier.fetch.parcels"));
        Assert.AreEqual("70:Courier.fetch 105:Courier.fetch", rows.Of("skip"));
        Assert.AreEqual((0, TimeSpan.Zero), (machine.GetStatistics().Overruns, machine.GetStatistics().LatenessMax));

        var silent = new Workshop
        {
            Fetch = (_, _) => throw new NotSupportedException(),
            File = _ => throw new NotSupportedException(),
        };
        List<string> replayed = [];
        using var replay = Simulation.Start<Courier>(options =>
        {
            options.Use(silent).InputsFile = folder["run.csv"];
            replayed = options.Record();
        });
        replay.Advance(Ms(130));
        Lines.AreEqual(rows, replayed);
    }

    [TestMethod]
    public async Task ASwitchAndTheEndOfTheRunCancelItsToken()
    {
        ConcurrentQueue<CancellationToken> tokens = [];
        using var hand = new ManualResetEventSlim();
        var workshop = new Workshop
        {
            Hand = _ => hand.IsSet,
            Fetch = (_, token) =>
            {
                tokens.Enqueue(token);
                return Task.Delay(Timeout.Infinite, token);
            },
        };
        using var machine = new MachineOptions { LockMemory = false }.Use(workshop).Start<Courier>();
        Eventually(() => tokens.Count == 1);
        Assert.IsFalse(tokens.First().IsCancellationRequested);
        hand.Set();
        Eventually(() => tokens.First().IsCancellationRequested);
        hand.Reset();
        Eventually(() => tokens.Count == 2);
        machine.Stop();
        await machine.Completion;
        Assert.IsTrue(tokens.Last().IsCancellationRequested);
    }

    [TestMethod]
    public async Task ARunThatIgnoresTheEndIsNamed()
    {
        using var hasStarted = new ManualResetEventSlim();
        var never = new TaskCompletionSource();
        var workshop = new Workshop
        {
            Fetch = (_, _) =>
            {
                hasStarted.Set();
                return never.Task;
            },
        };
        using var machine = new MachineOptions { LockMemory = false }.Use(workshop).Start<Courier>();
        Eventually(() => hasStarted.IsSet);
        machine.Stop();
        var error = await Assert.ThrowsAsync<GiottoException>(() => machine.Completion);
        Assert.Contains("function 'fetch' of module 'Courier' has not returned", error.Message);
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    public void ItHasNoRealTimePriorityEvenAfterAnAwait()
    {
        ConcurrentQueue<ThreadScheduling> seen = [];
        var workshop = new Workshop
        {
            File = _ => seen.Enqueue(ThreadScheduling.Current),
            Fetch = async (_, token) =>
            {
                await Task.Delay(1, token);
                seen.Enqueue(ThreadScheduling.Current);
            },
        };
        using var machine = new MachineOptions { Priority = 0, LockMemory = false }.Use(workshop).Start<Courier>();
        Eventually(() => machine.Snapshot<Courier>().Module.Fetch.Parcels >= 20);
        Assert.AreEqual(ThreadScheduling.Current, seen.Distinct().Single());
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public async Task AnotherNodeSeesEachResultWhenItsOwnNodeDoes(bool isSimulated)
    {
        using var folder = new TempFolder();
        var workshop = new Workshop { Hand = time => time % 150 == 75, Fetch = (_, token) => Task.Delay(12, token) };
        async Task<List<Cluster.Member>> Run(Workshop used, bool simulates, Action<MachineOptions> files)
        {
            using var cluster = new Cluster([Definition<Clerk>()], "Saw:office", "Courier:road", "Clerk:office")
            {
                IsSimulated = simulates,
                Configure = options => options.Use(used).Duration = Ms(600),
            };
            List<Cluster.Member> nodes = [cluster.Start("office"), cluster.Start("road", files)];
            await cluster.Finish();
            return nodes;
        }

        static string Changes(Cluster.Member node, string name) => string.Join(
            ' ', node.Rows.Of(name).Split(' ').DistinctBy(row => row.Split(':')[^1]).Where(row => row != "0:0"));

        var first = await Run(workshop, isSimulated, options => options.TraceFile = folder["road.csv"]);
        Assert.AreEqual(Changes(first[1], "Courier.fetch.parcels"), Changes(first[0], "Clerk.parcels"));
        if (isSimulated)
        {
            Assert.StartsWith("30:10 60:20 115:30", Changes(first[0], "Clerk.parcels"));
        }

        var replay = await Run(new Workshop(), simulates: true, options => options.InputsFile = folder["road.csv"]);
        Assert.AreEqual(Changes(first[0], "Clerk.parcels"), Changes(replay[0], "Clerk.parcels"));
    }
}
