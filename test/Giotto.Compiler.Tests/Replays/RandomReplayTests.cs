using Giotto.App;
using Giotto.Compiler.Tests.RandomPrograms;
using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests.Replays;

/// <summary>Random programs run in real time with random events, delays and overruns, and their replays must equal them.</summary>
[TestClass]
public sealed class RandomReplayTests
{
    [TestMethod]
    [DataRow(EventLanguage.Scopes, 16, ",late", ",busy", "Late,true")]
    [DataRow(EventLanguage.Timings, 6, ",late", "Done,true")]
    [DataRow(EventLanguage.Twins, 4, ",late 2", ",busy 2")]
    [DataRow(EventLanguage.Easm, 16, ",completed", ",discarded", ",terminated")]
    [DataRow(EventLanguage.Lf, 12, "SYSTEM.Int1", "SYSTEM.In,", "SYSTEM.At,")]
    public async Task AReplayHasTheRowsOfItsRun(EventLanguage language, int count, params string[] mustOccur)
    {
        using var folder = new TempFolder();
        var programs = Enumerable.Range(0, Mutations.Rounds(count))
            .Select(seed => new LiveProgramWriter($"P{seed}", new Random(seed)).Write(language))
            .ToList();
        var modules = new TestProject([.. programs.SelectMany(files => files)]).LoadModules();
        HashSet<string> seen = [];
        foreach (var (seed, files) in programs.Index())
        {
            var module = modules.Single(item => item.Name == $"P{seed}");
            var live = await RunLive(module, seed, folder["live.csv"]);
            var replay = await new ObservedRun([module], RunKind.Simulated, options =>
            {
                options.Use<Func<int>>(() => 0).Use<Action>(() => { });
                options.InputsFile = folder["live.csv"];
            }).Complete();

            Lines.AreEqual(live.Rows.Where(row => Agreement.KindOf(row) != "overrun"), replay.Rows, files[0].Text);
            Assert.AreEqual(live.Printed, replay.Printed, files[0].Text);
            Assert.AreEqual("", string.Concat(replay.Warnings), files[0].Text);
            var trace = File.ReadAllText(folder["live.csv"]);
            seen.UnionWith(mustOccur.Where(trace.Contains));
        }

        Lines.AreEqual(mustOccur.Order(), seen.Order(), "The runs are too tame.");
    }

    private static async Task<ObservedRun> RunLive(ModuleDefinition module, int seed, string trace)
    {
        var clock = new VirtualClock();
        var random = new Random(seed);
        int Next(int limit)
        {
            lock (random)
            {
                return random.Next(limit);
            }
        }

        // The clock stands still until the run is ready, so the setters of initial values can take no time.
        ObservedRun? live = null;
        double Delay() => !live!.Run.Ready.IsCompleted ? 0 : Next(3) == 0 ? Next(60) / 10.0 : 0.2;
        live = new ObservedRun([module], RunKind.RealTime, options =>
        {
            clock.Configure(options);
            options.Use<Func<int>>(() => Next(1_000));
            options.Use<Action>(() => clock.Compute(Delay()));
            options.OverrunPolicy = seed % 4 == 0 ? OverrunPolicy.Wait : OverrunPolicy.Skip;
            options.TraceFile = trace;
        });
        var raising = await StartRaising(live.Run, clock, new Random(seed));
        await live.Complete();
        raising.Join();
        return live;
    }

    private static async Task<Thread> StartRaising(ProgramRun run, VirtualClock clock, Random random)
    {
        var machine = run.Machine;
        var module = machine.Components.Single();
        var events = module.Events.Where(item => item.Name.Split('.')[^1] is "A" or "B" or "C" or "Int0" or "Int1").ToList();
        var isKnown = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var thread = new Thread(() =>
        {
            clock.PrepareThread();
            isKnown.SetResult();
            machine.Events.Raise(module.Name, events[0].Id, [1]);
            run.Ready.Wait();
            for (var count = 0; count < 40; count++)
            {
                clock.Compute(random.Next(5) / 2.0);
                machine.Events.Raise(module.Name, events[random.Next(events.Count)].Id, [1]);
            }
        });
        thread.Start();
        await isKnown.Task;
        return thread;
    }
}
