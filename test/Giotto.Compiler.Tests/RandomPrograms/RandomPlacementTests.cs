using System.Collections.Concurrent;

namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>
/// However random programs are placed, and whatever the bus does, the nodes' traces together follow the rules.
/// </summary>
[TestClass]
public sealed class RandomPlacementTests
{
    private const int RunsAtOnce = 8;

    [TestMethod]
    [DataRow(true, 0.0, 0)]
    [DataRow(true, 0.15, 1)]
    [DataRow(false, 0.0, 2)]
    [DataRow(false, 0.15, 1)]
    public async Task PlacementDoesNotShow(bool isSimulated, double trouble, int third)
    {
        ConcurrentQueue<NodeStatistics> statistics = [];
        await CheckEach(third, async (item, placement) =>
            (await Run(item, placement, isSimulated, trouble)).ForEach(statistics.Enqueue));

        Assert.IsGreaterThan(2_000, statistics.Sum(node => node.Values));
        Assert.IsGreaterThanOrEqualTo(trouble > 0 ? 100 : 0, statistics.Sum(node => node.MessagesResent));
        Assert.AreEqual(0, statistics.Sum(node => node.MessagesDropped));
    }

    [TestMethod]
    public Task ATraceOfOneMachineReplaysOnNodes() => CheckEach(2, async (item, placement) =>
    {
        using var folder = new TempFolder();
        item.Simulate(item.Parameters(folder) + (options => options.TraceFile = folder["trace.csv"]));
        await Run(item, placement, isSimulated: true, trouble: 0, options => options.InputsFile = folder["trace.csv"]);
    });

    [TestMethod]
    public async Task NodesThatHoldReplayToTheSameRows()
    {
        ConcurrentQueue<string> kinds = [];
        await CheckEach(0, async (item, placement) =>
        {
            static void Equip(MachineOptions options)
            {
                options.Use<Action<string>>(_ => { }).Use<Action<int>>(_ => { });
                options.Duration = TimeSpan.FromMicroseconds(RandomCase.End);
            }

            using var folder = new TempFolder();
            using var cluster = new Cluster(item.Modules, placement)
            {
                Bus = new EmbeddedBus { Loss = 0.15, Duplication = 0.1, Jitter = TimeSpan.FromMilliseconds(3) },
                Configure = item.Parameters(folder) + Equip + (options => NodeTraces.Record(options, folder)),
            };
            await Task.WhenAll(cluster.StartAll().Select(node => RandomCase.Finish(node.Completion)));
            var rows = NodeTraces.CheckReplays(item.Modules, placement, folder, Equip);
            rows.ForEach(row => kinds.Enqueue(Agreement.KindOf(row)));
        });

        Assert.IsGreaterThan(50, kinds.Count(kind => kind == "miss"));
        Assert.IsGreaterThan(50, kinds.Count(kind => kind == "received"));
    }

    private static Task CheckEach(int third, Func<RandomCase, string[], Task> check)
    {
        var cases = RandomCase.All.Where(item => RandomPlacement.IsPossible(item.Program))
            .Where((_, index) => index % 3 == third);
        var queues = cases.Index().GroupBy(item => item.Index % RunsAtOnce, item => item.Item);
        return Task.WhenAll(queues.Select(queue =>
        {
            var random = new Random(queue.Key);
            return RandomCase.CheckEach(queue, item => check(item, RandomPlacement.Choose(item.Program, random)));
        }));
    }

    private static async Task<List<NodeStatistics>> Run(
        RandomCase item, string[] placement, bool isSimulated, double trouble, Action<MachineOptions>? inputs = null)
    {
        using var folder = new TempFolder();
        var jitter = TimeSpan.FromMilliseconds(20 * trouble);
        using var cluster = new Cluster(item.Modules, placement)
        {
            Bus = new EmbeddedBus { Loss = trouble, Duplication = trouble, Jitter = jitter },
            IsSimulated = isSimulated,
            Configure = (inputs ?? item.Parameters(folder)) + (options =>
            {
                options.Use<Action<string>>(_ => { }).Use<Action<int>>(_ => { });
                options.Duration = TimeSpan.FromMicroseconds(RandomCase.End);
            }),
        };
        var nodes = cluster.StartAll();
        await Task.WhenAll(nodes.Select(node => isSimulated ? node.Completion : RandomCase.Finish(node.Completion)));
        var rows = Placements.Sorted(nodes.SelectMany(node => node.Rows));
        var expected = isSimulated ? item.Expected : item.ExpectedOf(rows);
        Compare(Placements.Sorted(expected.Rows), rows, string.Join(' ', placement));
        Agreement.AreAmong(
            Timeless(rows, "parameter"),
            item.Program.Changes.Select(change => $"parameter,{change.Name},{change.Text}"));
        return nodes.ConvertAll(node => node.Statistics);
    }

    // A node has only some of the instants. So its last one may be earlier, and it may see a change later or never.
    private static void Compare(List<string> expected, List<string> rows, string placement)
    {
        static bool HasCommonTime(string row) => Agreement.KindOf(row) is not ("safe" or "parameter");

        Lines.AreEqual(expected.Where(HasCommonTime), rows.Where(HasCommonTime), placement);
        Lines.AreEqual(Timeless(expected, "safe"), Timeless(rows, "safe"), placement);
    }

    private static IEnumerable<string> Timeless(List<string> rows, string kind) => rows
        .Where(row => Agreement.KindOf(row) == kind)
        .Select(row => row.Split(',', 2)[1])
        .Order(StringComparer.Ordinal);
}
