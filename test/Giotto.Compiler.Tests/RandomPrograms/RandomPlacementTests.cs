using System.Collections.Concurrent;
using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>However random programs are placed, and whatever the bus does, the nodes' traces together are the trace of the rules.</summary>
[TestClass]
public sealed class RandomPlacementTests
{
    private const int End = 30_000;

    private static readonly Lazy<List<(List<ModuleModel> Program, List<ModuleDefinition> Modules)>> Cases = new(() =>
    {
        var programs = Enumerable.Range(1, Mutations.Rounds(64)).Select(seed => new ProgramGenerator(seed, sharesSensors: false).Generate())
            .Where(program => program.Count > 1).ToList();
        var modules = new TestProject([.. programs.SelectMany(ProgramWriter.Write)]).LoadModules().ToDictionary(module => module.Name);
        return programs.ConvertAll(program => (program, program.ConvertAll(module => modules[module.Name])));
    });

    [TestMethod]
    [DataRow(true, 0.0)]
    [DataRow(true, 0.15)]
    [DataRow(false, 0.0)]
    [DataRow(false, 0.15)]
    public async Task PlacementDoesNotShow(bool isSimulated, double trouble)
    {
        List<NodeStatistics> statistics = [];
        foreach (var chunk in Cases.Value.Index().Chunk(8))
        {
            var runs = await Task.WhenAll(chunk.Select(item => Run(item.Item.Program, item.Item.Modules, new Random(item.Index), isSimulated, trouble)));
            statistics.AddRange(runs.SelectMany(run => run));
        }

        Assert.IsGreaterThan(2_000, statistics.Sum(node => node.Values));
        Assert.IsGreaterThanOrEqualTo(trouble > 0 ? 100 : 0, statistics.Sum(node => node.MessagesResent));
        Assert.AreEqual(0, statistics.Sum(node => node.MessagesDropped));
    }

    private static async Task<List<NodeStatistics>> Run(
        List<ModuleModel> program, List<ModuleDefinition> modules, Random random, bool isSimulated, double trouble)
    {
        string[] placement = [.. program.Select((module, index) => $"{module.Name}:n{(index < 2 ? index : random.Next(4))}").OrderBy(_ => random.Next())];
        using var cluster = new Cluster(modules, placement)
        {
            Bus = new EmbeddedBus { Loss = trouble, Duplication = trouble, Jitter = TimeSpan.FromMilliseconds(20 * trouble) },
            IsSimulated = isSimulated,
            Configure = options => options.Use(new ConcurrentQueue<string>()).Duration = TimeSpan.FromMicroseconds(End),
        };
        var nodes = cluster.StartAll();
        Lines.AreEqual(
            Placements.Sorted(new ProseEvaluator(program).Run(End).Rows),
            await cluster.Finish(),
            string.Join(' ', placement));
        return nodes.ConvertAll(node => node.Statistics);
    }
}
