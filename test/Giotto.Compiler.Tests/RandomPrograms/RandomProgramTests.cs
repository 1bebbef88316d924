using System.Collections.Concurrent;
using Giotto.Compiler.Tests.Support;
using Giotto.CompilerServices;

namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>Random programs go through the compiler, the generator and the machine, and must do what the language's rules say.</summary>
[TestClass]
public sealed class RandomProgramTests
{
    private const int End = 30_000;

    // One compilation holds them all, each in a namespace of its own.
    private static readonly Lazy<List<Case>> Cases = new(() =>
    {
        var programs = Enumerable.Range(1, Mutations.Rounds(120)).Select(seed => new ProgramGenerator(seed).Generate()).ToList();
        var modules = new TestProject([.. programs.SelectMany(ProgramWriter.Write)]).LoadModules().ToDictionary(module => module.Name);
        return [.. programs.Select(program => new Case(program, [.. program.Select(module => modules[module.Name])], new ProseEvaluator(program).Run(End)))];
    });

    [TestMethod]
    public void TheProgramsExerciseEveryKindOfRow()
    {
        var kinds = Cases.Value.SelectMany(item => item.Expected.Rows)
            .Where(row => !row.StartsWith("0,", StringComparison.Ordinal)).CountBy(row => row.Split(',')[1]).ToList();
        Assert.HasCount(5, kinds);
        Assert.IsGreaterThan(1_000, kinds.Min(kind => kind.Value));
    }

    [TestMethod]
    public void TheInterpreterGivesTheTraceOfTheRules() => Cases.Value.ForEach(item => item.Compare(Trace(item.Modules)));

    [TestMethod]
    public void TheOrderOfModulesDoesNotShow() => Cases.Value.ForEach(item =>
        Lines.AreEqual(Trace(item.Modules), Trace([.. item.Modules.Reverse()])));

    [TestMethod]
    [DataRow("nobody")]
    [DataRow("a listener")]
    [DataRow("a trace file")]
    public void ASimulationCallsUserCodeInOrderWhoeverObserves(string observer)
    {
        using var folder = new TempFolder();
        Action<MachineOptions> observe = observer switch
        {
            "a listener" => options => options.Listeners.Add(_ => { }),
            "a trace file" => options => options.TraceFile = folder["trace.csv"],
            _ => _ => { }
        };
        Cases.Value.ForEach(item => Lines.AreEqual(item.Expected.Calls, Simulate(item.Modules, observe), item.Text));
    }

    [TestMethod]
    [DataRow(SchedulingPolicy.DeadlineMonotonic)]
    [DataRow(SchedulingPolicy.NonPreemptiveEdf)]
    [DataRow(SchedulingPolicy.Inline)]
    public async Task ARealTimeRunCallsUserCodeInOrder(SchedulingPolicy policy)
    {
        // On worker threads the tasks have no order, so there they are sorted behind the other calls.
        IEnumerable<string> Comparable(IEnumerable<string> calls) => calls.OrderBy(
            call => policy != SchedulingPolicy.Inline && call.StartsWith("task ", StringComparison.Ordinal) ? call : "",
            StringComparer.Ordinal);

        foreach (var item in Cases.Value.Take(12))
        {
            var calls = await RunInRealTime(item.Modules, options =>
            {
                new VirtualClock().Configure(options);
                options.Scheduling = policy;
            });
            Lines.AreEqual(Comparable(item.Expected.Calls), Comparable(calls), item.Text);
        }
    }

    [TestMethod]
    [DataRow(SchedulingPolicy.DeadlineMonotonic)]
    [DataRow(SchedulingPolicy.NonPreemptiveEdf)]
    [DataRow(SchedulingPolicy.Inline)]
    public async Task WorkerThreadsGiveTheSameTrace(SchedulingPolicy policy)
    {
        foreach (var item in Cases.Value.Take(12))
        {
            List<string> rows = [];
            await RunInRealTime(item.Modules, options =>
            {
                new VirtualClock().Configure(options);
                options.Scheduling = policy;
                options.Listeners.Add(row => rows.Add(row.ToString()));
            });
            item.Compare(rows);
        }
    }

    [TestMethod]
    public async Task ARealTimeTraceReplaysInSimulation()
    {
        using var folder = new TempFolder();
        foreach (var item in Cases.Value.Take(12))
        {
            await RunInRealTime(item.Modules, options => options.TraceFile = folder["real.csv"]);
            var recorded = File.ReadLines(folder["real.csv"]).Skip(1)
                .Where(row => row.Split(',')[1] is not ("overrun" or "execution"))
                .ToList();
            item.Compare(recorded);

            var calls = Simulate(item.Modules, options =>
            {
                options.InputsFile = folder["real.csv"];
                options.TraceFile = folder["replay.csv"];
            });
            Lines.AreEqual(recorded, File.ReadLines(folder["replay.csv"]).Skip(1));

            // The getters would give the same values again, so a replay must do without them.
            Lines.AreEqual(item.Expected.Calls.Where(call => !call.StartsWith("get ", StringComparison.Ordinal)), calls);
        }
    }

    private static List<string> Trace(IReadOnlyList<ModuleDefinition> modules)
    {
        List<string> rows = [];
        Simulate(modules, options => options.Listeners.Add(row => rows.Add(row.ToString())));
        return rows;
    }

    /// <returns>The calls into user code.</returns>
    private static List<string> Simulate(IReadOnlyList<ModuleDefinition> modules, Action<MachineOptions> configure)
    {
        var calls = new ConcurrentQueue<string>();
        configure += options => options.Use(calls);
        Assert.AreEqual(0, AppHost.Run(["--simulate", "--for", $"{End}us"], modules, configure, connect: null));
        return [.. calls];
    }

    /// <returns>The calls into user code.</returns>
    private static async Task<List<string>> RunInRealTime(
        IReadOnlyList<ModuleDefinition> modules, Action<MachineOptions> configure)
    {
        var calls = new ConcurrentQueue<string>();
        var options = new MachineOptions { Duration = TimeSpan.FromMicroseconds(End), LockMemory = false }.Use(calls);
        configure(options);
        using var machine = new EMachine(modules, options);
        machine.Start();
        await machine.Completion;
        return [.. calls];
    }

    private sealed record Case(List<ModuleModel> Program, IReadOnlyList<ModuleDefinition> Modules, Evaluation Expected)
    {
        public string Text =>
            string.Concat(ProgramWriter.Write(Program).Where(file => file.Path.EndsWith("tdl", StringComparison.Ordinal)).Select(file => file.Text));

        /// <summary>Rows must come in order of time, and may come in any order within an instant.</summary>
        public void Compare(List<string> rows)
        {
            static long Time(string row) => long.Parse(row.Split(',')[0], null);

            Assert.IsTrue(rows.Select(Time).SequenceEqual(rows.Select(Time).Order()));
            Lines.AreEqual(Expected.Rows.OrderBy(Time).ThenBy(row => row, StringComparer.Ordinal), rows.OrderBy(Time)
                .ThenBy(row => row, StringComparer.Ordinal), Text);
        }
    }
}
