using System.Collections.Concurrent;

namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>
/// However random programs are placed, and whatever the bus does, the nodes' traces together are the trace of the rules.
/// </summary>
[TestClass]
public sealed class RandomPlacementTests
{
    [TestMethod]
    [DataRow(true, 0.0, 0)]
    [DataRow(true, 0.15, 1)]
    [DataRow(false, 0.0, 1)]
    [DataRow(false, 0.15, 0)]
    public async Task PlacementDoesNotShow(bool isSimulated, double trouble, int half)
    {
        const int RunsAtOnce = 8;
        ConcurrentQueue<NodeStatistics> statistics = [];
        var cases = RandomCase.All.Where(item => Groups(item.Program).Count > 1).Where((_, index) => index % 2 == half);
        await Task.WhenAll(cases.Index().GroupBy(item => item.Index % RunsAtOnce, item => item.Item).Select(share =>
        {
            var random = new Random(share.Key + (isSimulated ? RunsAtOnce : 0));
            return RandomCase.CheckEach(share, async item =>
                (await Run(item, Place(item.Program, random), isSimulated, trouble)).ForEach(statistics.Enqueue));
        }));

        Assert.IsGreaterThan(2_000, statistics.Sum(node => node.Values));
        Assert.IsGreaterThanOrEqualTo(trouble > 0 ? 100 : 0, statistics.Sum(node => node.MessagesResent));
        Assert.AreEqual(0, statistics.Sum(node => node.MessagesDropped));
    }

    private static async Task<List<NodeStatistics>> Run(
        RandomCase item, string[] placement, bool isSimulated, double trouble)
    {
        using var folder = new TempFolder();
        var jitter = TimeSpan.FromMilliseconds(20 * trouble);
        using var cluster = new Cluster(item.Modules, placement)
        {
            Bus = new EmbeddedBus { Loss = trouble, Duplication = trouble, Jitter = jitter },
            IsSimulated = isSimulated,
            Configure = item.Parameters(folder) + (options =>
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

    /// <summary>An instance that is on its parent's node is named only now and then.</summary>
    private static string[] Place(ProgramModel program, Random random)
    {
        var nodes = Groups(program)
            .SelectMany((group, index) =>
            {
                var node = index < 2 ? index : random.Next(4);
                return group.Select(module => (module, node));
            })
            .ToDictionary();
        return
        [
            .. nodes.Where(item => item.Key.Parent is not { } parent || nodes[parent] != item.Value || random.Next(4) == 0)
                .Select(item => $"{item.Key.Name}:n{item.Value}")
                .OrderBy(_ => random.Next()),
        ];
    }

    /// <summary>The smallest sets of modules that must share a node.</summary>
    private static List<List<ModuleInstance>> Groups(ProgramModel program)
    {
        var modules = ModuleInstance.AllOf(program);
        var groups = modules.ConvertAll(module => new List<ModuleInstance> { module });
        foreach (var module in modules)
        {
            var tied = module.Inseparables().Append(module).ToList();
            var joined = groups.FindAll(group => group.Exists(tied.Contains));
            groups = [.. groups.Except(joined), [.. joined.SelectMany(group => group)]];
        }

        return groups;
    }
}
