using Giotto.Compiler.Tests.Support;
using Giotto.Kernel;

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
        var kinds = Cases.Value.SelectMany(item => item.Expected)
            .Where(row => !row.StartsWith("0,", StringComparison.Ordinal)).CountBy(row => row.Split(',')[1]).ToList();
        Assert.HasCount(5, kinds);
        Assert.IsGreaterThan(1_000, kinds.Min(kind => kind.Value));
    }

    [TestMethod]
    public void TheInterpreterGivesTheTraceOfTheRules() => Cases.Value.ForEach(item => item.Compare(Simulate(item.Modules, _ => { })));

    [TestMethod]
    public void TheOrderOfModulesDoesNotShow() => Cases.Value.ForEach(item =>
        Lines.AreEqual(Simulate(item.Modules, _ => { }), Simulate([.. item.Modules.Reverse()], _ => { })));

    [TestMethod]
    public void TranslatedBlocksGiveTheValuesOfTheRules()
    {
        foreach (var item in Cases.Value)
        {
            List<string> setterCalls = [];
            var machine = Machine.Create(item.Modules, new MachineOptions().Use(setterCalls));
            machine.Begin();
            var ports = machine.Components.SelectMany(component => component.Ports).OfType<CompilerServices.Port>().ToDictionary(port => port.Name);
            var values = new Dictionary<string, string>();
            foreach (var instant in item.Expected.Select(row => row.Split(',')).GroupBy(row => long.Parse(row[0], null)))
            {
                machine.RunUntil(instant.Key);
                instant.Where(row => ports.ContainsKey(row[2])).ToList().ForEach(row => values[row[2]] = row[3]);
                Assert.IsTrue(values.All(value => $"{ports[value.Key].Boxed}" == value.Value), $"At {instant.Key} in\n{item.Text}");
                Lines.AreEqual(instant.Where(row => row[1] == "actuator").Select(row => $"{row[2]},{row[3]}").Order(), setterCalls.Order());
                setterCalls.Clear();
            }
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
            var options = Options(rows);
            options.Scheduling = policy;
            new VirtualClock().Configure(options);
            using var machine = new EMachine(item.Modules, options);
            machine.Start();
            await machine.Completion;
            item.Compare(rows);
        }
    }

    [TestMethod]
    public async Task ARealTimeTraceReplaysInSimulation()
    {
        using var folder = new TempFolder();
        foreach (var item in Cases.Value.Take(12))
        {
            var options = Options([]);
            (options.TraceFile, options.LockMemory) = (folder["real.csv"], false);
            using var machine = new EMachine(item.Modules, options);
            machine.Start();
            await machine.Completion;
            var recorded = File.ReadLines(folder["real.csv"]).Skip(1).Where(row => row.Split(',')[1] is not ("overrun" or "execution")).ToList();
            item.Compare(recorded);
            Lines.AreEqual(recorded, Simulate(item.Modules, replay => replay.InputsFile = folder["real.csv"]));
        }
    }

    private static MachineOptions Options(List<string> rows) =>
        new MachineOptions { Duration = TimeSpan.FromMicroseconds(End), Listeners = { row => rows.Add(row.ToString()) } }.Use(new List<string>());

    private static List<string> Simulate(IReadOnlyList<ModuleDefinition> modules, Action<MachineOptions> configure)
    {
        List<string> rows = [];
        var options = Options(rows);
        configure(options);
        var machine = Machine.Create(modules, options);
        machine.Begin();
        machine.RunUntil(End);
        Assert.IsNull(machine.Close());
        return rows;
    }

    private sealed record Case(List<ModuleModel> Program, IReadOnlyList<ModuleDefinition> Modules, List<string> Expected)
    {
        public string Text =>
            string.Concat(ProgramWriter.Write(Program).Where(file => file.Path.EndsWith("tdl", StringComparison.Ordinal)).Select(file => file.Text));

        /// <summary>Rows must come in order of time, and may come in any order within an instant.</summary>
        public void Compare(List<string> rows)
        {
            static long Time(string row) => long.Parse(row.Split(',')[0], null);

            Assert.IsTrue(rows.Select(Time).SequenceEqual(rows.Select(Time).Order()));
            Lines.AreEqual(Expected.OrderBy(Time).ThenBy(row => row, StringComparer.Ordinal), rows.OrderBy(Time)
                .ThenBy(row => row, StringComparer.Ordinal), Text);
        }
    }
}
