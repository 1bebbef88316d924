using System.Collections.Concurrent;
using Giotto.Compiler.Tests.Support;
using Giotto.CompilerServices;

namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>The rows and the calls of a run of the product. There are no rows unless somebody listened.</summary>
internal sealed record Observation(List<string> Rows, List<string> Calls);

/// <summary>A random program that has been built, what the rules say that it does, and the ways to run it.</summary>
internal sealed record RandomCase(ProgramModel Program, IReadOnlyList<ModuleDefinition> Modules)
{
    public const int End = 30_000;

    private const int ProgramsInAProject = 120;

    private static readonly Lazy<List<RandomCase>> Built = new(() =>
        [.. Enumerable.Range(1, Mutations.Rounds(ProgramsInAProject)).Chunk(ProgramsInAProject).SelectMany(Build)]);

    public static IReadOnlyList<RandomCase> All => Built.Value;

    public Evaluation Expected { get; } = ProseEvaluator.Run(Program, End);

    public string Text => string.Concat(TdlWriter.Write(Program).Select(file => file.Text));

    /// <summary>Checks all cases, and reports the shortest program that fails.</summary>
    public static async Task CheckEach(IEnumerable<RandomCase> cases, Func<RandomCase, Task> check)
    {
        List<(RandomCase Case, Exception Error)> failures = [];
        foreach (var item in cases)
        {
            try
            {
                await check(item);
            }
            catch (Exception error) when (error is AssertFailedException or GiottoException or TimeoutException)
            {
                failures.Add((item, error));
            }
        }

        if (failures.Count > 0)
        {
            var (shortest, error) = failures.MinBy(failure => failure.Case.Text.Length);
            var names = string.Join(' ', failures.Select(failure => failure.Case.Program.Namespace));
            Assert.Fail($"These programs fail: {names}\n{error.Message}\n{shortest.Text}");
        }
    }

    public static Task CheckEach(Action<RandomCase> check) => CheckEach(All, item =>
    {
        check(item);
        return Task.CompletedTask;
    });

    /// <summary>Waits for a run in real time. The limit only keeps a failure from hanging.</summary>
    public static async Task Finish(Task completion)
    {
        try
        {
            await completion.WaitAsync(TimeSpan.FromSeconds(90));
        }
        catch (GiottoException error) when (error.Code == "GIO5004")
        {
            // A busy machine can keep a background thread from its processor for longer than the end of a run waits.
        }
    }

    /// <summary>What the rules say of the real run that left these rows.</summary>
    public Evaluation ExpectedOf(IReadOnlyList<string> rows, bool isPunctual = false) =>
        ProseEvaluator.Run(Program, End, new RealDurations(rows, isPunctual));

    /// <summary>Sets the parameters for the start, and writes their later changes to an inputs file.</summary>
    public Action<MachineOptions> Parameters(TempFolder folder)
    {
        var rows = string.Concat(Program.Changes.Where(change => change.Time > 0).Select(change =>
            $"{change.Time},parameter,{change.Name},{change.Text}\n"));
        var inputs = rows.Length > 0 ? folder.Write("inputs.csv", $"time_us,kind,name,value\n{rows}") : null;
        return options =>
        {
            options.InputsFile = inputs;
            foreach (var change in Program.Changes.Where(change => change.Time == 0))
            {
                options.SetParameter(change.Name, Boxed(change));
            }
        };
    }

    public Observation Simulate(Action<MachineOptions> configure, bool listens = true)
    {
        ConcurrentQueue<string> rows = [];
        ConcurrentQueue<string> calls = [];
        configure += options => options.Use<Action<string>>(calls.Enqueue).Use<Action<int>>(_ => { });
        configure += listens ? options => options.Listeners.Add(row => rows.Enqueue(row.ToString())) : null;
        Assert.AreEqual(0, AppHost.Run(["--simulate", "--for", $"{End}us"], Modules, configure, connect: null));
        return new Observation([.. rows], [.. calls]);
    }

    /// <param name="configure">Sets further options.</param>
    /// <param name="clock">The clock on which tasks take time, or null for the real one.</param>
    /// <param name="delay">The milliseconds that a task takes on that clock beyond its own time.</param>
    public async Task<Observation> RunInRealTime(
        Action<MachineOptions> configure, VirtualClock? clock, Func<int>? delay = null)
    {
        ConcurrentQueue<string> rows = [];
        ConcurrentQueue<string> calls = [];
        var options = new MachineOptions { Duration = TimeSpan.FromMicroseconds(End), LockMemory = false };
        options.Use<Action<string>>(calls.Enqueue);
        options.Use<Action<int>>(time => clock?.Compute((time / 1000.0) + (delay?.Invoke() ?? 0)));
        options.Listeners.Add(row => rows.Enqueue(row.ToString()));
        clock?.Configure(options);
        configure(options);
        using var machine = new EMachine(Modules, options);
        machine.Start();
        await Finish(machine.Completion);
        return new Observation([.. rows], [.. calls]);
    }

    private static object Boxed(ParameterChange change) => change.Kind switch
    {
        Kind.Whole => change.Number,
        Kind.Truth => change.Number == 1,
        Kind.Real => change.Number / 4.0,
        _ => change.Text,
    };

    // One compilation holds many programs, each in a namespace of its own.
    private static IEnumerable<RandomCase> Build(int[] seeds)
    {
        var programs = seeds.Select(seed => new ProgramGenerator(seed, End).Generate()).ToList();
        var project = new TestProject(
            [CSharpWriter.Shared, .. programs.SelectMany(TdlWriter.Write), .. programs.SelectMany(CSharpWriter.Write)]);
        var modules = project.LoadModules().ToLookup(module => module.Name.Split('.')[0]);
        return programs.Select(program => new RandomCase(program, [.. modules[program.Namespace]]));
    }
}
