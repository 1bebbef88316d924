using System.Collections.Concurrent;
using Giotto.Distribution;

namespace Giotto.Runtime.Tests.Distribution;

/// <summary>Nodes that read only version 1 of the wire format, in one system with those that also read version 2.</summary>
[TestClass]
public sealed class MixedVersionTests
{
    // 'vale' reads both others, and only 'town' reads 'vale'.
    [TestMethod]
    [DataRow("", "town vale hill")]
    [DataRow("hill", "town vale")]
    [DataRow("vale", "")]
    [DataRow("town", "hill")]
    [DataRow("town hill", "")]
    [DataRow("town vale hill", "")]
    public async Task ValuesAreBinaryWhereBothEndsAgree(string old, string binary)
    {
        ConcurrentBag<(string Node, Head Head)> seen = [];
        var bus = new EmbeddedBus { Loss = 0.05, Duplication = 0.05 };
        using var cluster = Valley.Create(Valley.ThreeNodes, new Mishaps(), LatePolicy.Wait, false, options =>
        {
            var node = options.Node.Name!;
            options.Duration = Ms(200);
            options.Node.NewestWireVersion = old.Contains(node, StringComparison.Ordinal) ? WireVersion.Text : WireVersion.Binary;
            options.Node.Bus = new WatchedBus(bus, message => seen.Add((node, HeadOf(message))));
        });
        var nodes = cluster.StartAll();
        var alone = Pair.Alone(200_000, Valley.Modules, options => options.Use(new Mishaps()));
        Lines.AreEqual(alone.Where(IsCertain), (await cluster.Finish()).Where(IsCertain));

        var names = Placements.Nodes(Valley.ThreeNodes);
        var inBinary = seen.Where(item => item.Head.Version == WireVersion.Binary).ToList();
        var senders = inBinary.Where(item => item.Head.IsResults).Select(item => item.Head.Sender.Node).Distinct().Order();
        Assert.AreEqual(binary, string.Join(' ', senders.Select(index => names[index])));
        Assert.IsFalse(inBinary.Any(item => old.Contains(item.Node, StringComparison.Ordinal)));
        Assert.AreEqual(0, nodes.Sum(node => node.Statistics.MessagesDropped));
    }

    [TestMethod]
    public async Task AReaderThatComesBackAsAnOldOneGetsTheCurrentValuesAsText()
    {
        const int Last = 150;
        ConcurrentQueue<Head> heads = [];
        using var cluster = Valley.Create(Valley.ThreeNodes, new Mishaps { DriesAt = Last }, LatePolicy.Hold);
        cluster.Start("town");
        cluster.Start("hill", options =>
            options.Node.Bus = new WatchedBus(cluster.Bus, message => heads.Enqueue(HeadOf(message))));
        var kill = cluster.StartMortal("vale", out var vale);
        Eventually(() => vale.Values("Canal.flow").ContainsValue($"{Last}"));
        await kill();
        Assert.AreEqual(WireVersion.Binary, heads.Last(head => head.IsResults).Version);

        var again = cluster.Start("vale", options => options.Node.NewestWireVersion = WireVersion.Text);
        Assert.AreEqual(Last, again.FirstUpdate("Canal.flow"));
        Assert.AreEqual(WireVersion.Text, heads.Last(head => head.IsResults).Version);
    }

    // On a busy machine, runs of this task are skipped.
    private static bool IsCertain(string row) => !row.Contains("hasty", StringComparison.Ordinal);

    private static Head HeadOf(ReadOnlySpan<byte> message) => Wire.TryOpen(message, out var head, out _) ? head : default;
}
