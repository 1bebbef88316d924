namespace Giotto.Compiler.Tests.Analysis;

[TestClass]
public sealed class ChainTests
{
    private const string Modal = """
        module M {
          sensor int s;
          actuator int a;
          task first { input int i; output int o; uses f(i, o); }
          task second { input int i; output int o; uses f(i, o); }
          task idle { uses f(); }
          start mode one [20ms] { task [2] first(s); [1] second(first.o); actuator [1] a := second.o; mode [1] if g() then two; }
          mode two [40ms] { task [4] first(s); [2] second(first.o); }
        }
        """;

    [TestMethod]
    public void RandomChainsAgreeWithFollowingTheData()
    {
        foreach (var random in Enumerable.Range(0, Mutations.Rounds(60)).Select(seed => new Random(seed)))
        {
            var periods = random.GetItems([2, 3, 4, 5, 6, 7, 10, 12], random.Next(1, 6));
            using var folder = new ToolFolder(Modules(periods));
            var chain = folder.Analyze()["chains"]!.AsArray().Single()!;
            Assert.AreEqual(
                Follow(periods), ((int)chain["maxReactionUs"]!, (int)chain["minReactionUs"]!, (int)chain["maxDataAgeUs"]!), string.Join(' ', periods));
            Assert.IsTrue((bool)chain["exact"]!);
        }
    }

    [TestMethod]
    [DataRow("[4]", "[4]", "50 ms         30 ms         50 ms         M.first -> M.second\n")]
    [DataRow("[4]", "[1]", "120 ms        30 ms         120 ms        M.first -> M.second  (bound, since modes change its rates)")]
    [DataRow("[2] second", "[2] if g() then second", "60 ms         30 ms         60 ms         M.first -> M.second  (bound, while modes and guards")]
    public void ModesMakeItABoundOnlyIfTheyChangeTheChain(string from, string to, string says)
    {
        using var folder = new ToolFolder(Modal.Replace(from, to, StringComparison.Ordinal));
        Assert.Contains(says, folder.Succeeds("analyze").ReplaceLineEndings("\n"));
    }

    [TestMethod]
    public void RatesThatRepeatSeldomGiveABound()
    {
        using var folder = new ToolFolder(Modules([999_983, 999_979, 999_961, 999_959]));
        Assert.Contains("repeat too seldom", folder.Succeeds("analyze"));
    }

    [TestMethod]
    public void TheSearchForChainsStopsAtItsLimit()
    {
        var tasks = Enumerable.Range(0, 60).ToList();
        using var folder = new ToolFolder(
            $"module M {{ sensor int s; actuator int a; {string.Concat(tasks.Select(id => $"task t{id} {{ input int x; int y; output int o; uses f(o); }} "))}"
            + $"start mode m [1ms] {{ task {string.Concat(tasks.Select(id => id < 2 ? $"[1] t{id}(s, t59.o); " : $"[1] t{id}(t{id - 1}.o, t{id - 2}.o); "))} actuator [1] a := t59.o; }} }}");
        Assert.Contains("The search stopped at 200 chains.", folder.Succeeds("analyze"));
    }

    [TestMethod]
    [DataRow("--chain M.first,M.second=50ms", 0, "")]
    [DataRow("--chain M.first,M.second=45ms", 1, ".tdl(5,49): error GIO7003: The chain M.first -> M.second takes up to 50 ms to react. That is 5 ms above")]
    [DataRow("--chain M.frist", 2, "command line: error GIO7004: There is no TDL task 'M.frist'. Did you mean 'M.first'?")]
    [DataRow("--chain M.second,M.first", 2, "'M.first' reads no output of 'M.second'.")]
    [DataRow("--chain M.idle", 2, "No mode that can be reached invokes 'M.idle'")]
    [DataRow("--chain M.first=soon", 2, "The budget of 'M.first' needs a time with a unit")]
    [DataRow("--cores 0", 2, "'0' is not a number of cores.")]
    [DataRow("--scheduling fair", 2, "'fair' is not a scheduling policy.")]
    [DataRow("--spin long", 2, "The spin needs a time with a unit")]
    [DataRow("--delay 1ms", 2, "A network delay needs a placement.")]
    [DataRow("--gap M.e=1ms", 2, "There is no external event 'M.e'.")]
    [DataRow("--measured", 2, "There are no measured times.")]
    [DataRow("--nodes @nodes", 2, "nodes(4,1): error GIO7005: There is no module 'N'.")]
    [DataRow("--nodes @absent", 2, "GIO0001")]
    public void BudgetsAndMistakesAreReported(string flags, int exit, string says)
    {
        using var folder = new ToolFolder(Modal).With("nodes", Placements.Text("N:a"));
        var result = folder.Run($"analyze {flags} --json");
        Assert.AreEqual(exit, result.Exit, result.Errors);
        Assert.Contains(says, result.Errors);
    }

    private static string[] Modules(int[] periods) => [.. periods.Select((period, index) => $$"""
        module C{{index}} {
          {{(index == 0 ? "sensor int s;" : $"import C{index - 1};")}}
          actuator int a;
          public task t { input int i; output int o; uses f(i, o); }
          start mode m [{{period}}us] { task [1] t({{(index == 0 ? "s" : $"C{index - 1}.t.o")}}); {{(index == periods.Length - 1 ? "actuator [1] a := t.o;" : "")}} }
        }
        """)];

    // Each value is the time of the sample that it comes from.
    private static (int MaxReaction, int MinReaction, int MaxAge) Follow(int[] periods)
    {
        var (inputs, outputs, shown) = (new int[periods.Length], new int[periods.Length], new List<int>());
        for (var now = 0; now < 1_500; now++)
        {
            var due = Enumerable.Range(0, periods.Length).Where(index => now % periods[index] == 0).ToList();
            due.ForEach(index => outputs[index] = inputs[index]);
            due.ForEach(index => inputs[index] = index == 0 ? now : outputs[index - 1]);
            shown.Add(outputs[^1]);
        }

        var times = Enumerable.Range(200, 1_000).ToList();
        return (
            times.Max(change => shown.FindIndex(sample => sample > change) - change),
            times.Min(change => shown.FindIndex(sample => sample >= change) - change),
            times.Max(now => now + 1 - shown[now]));
    }
}
