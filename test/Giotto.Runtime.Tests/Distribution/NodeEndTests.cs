namespace Giotto.Runtime.Tests.Distribution;

/// <summary>However a node ends, its actuators get their safe values once, and nothing after them.</summary>
[TestClass]
public sealed class NodeEndTests
{
    [TestMethod]
    [DataRow("its duration", "", "")]
    [DataRow("a request", "", "")]
    [DataRow("a fault", "GIO5001", "GIO5011")]
    [DataRow("silence", "GIO5010", "GIO5010")]
    [DataRow("a stuck task", "GIO5011", "GIO5020")]
    public async Task SafeValuesAreSetOnce(string cause, string hillCode, string valeCode)
    {
        using var release = new Release();
        Mishaps[] mishaps =
        [
            cause switch
            {
                "a fault" => Mishaps.On("flow", 5, () => throw new FormatException()),
                "a stuck task" => Mishaps.On("flow", 5, release.Wait),
                _ => new Mishaps(),
            },
            new Mishaps(),
        ];
        using var cluster = new Cluster(Valley.Modules, Valley.TwoNodes)
        {
            Configure = options =>
            {
                options.Use(mishaps[options.Node.Name == "hill" ? 0 : 1]);
                options.Duration = cause == "its duration" ? Ms(20) : null;
                options.Node.PeerTimeout = cause is "silence" or "a stuck task" ? Ms(1_500) : options.Node.PeerTimeout;
            },
        };
        var nodes = cluster.StartAll();
        nodes[1].Reach(4);
        cluster.Bus.Loss = cause == "silence" ? 1 : 0;
        if (cause == "a request")
        {
            // That is all that a signal does to a run.
            nodes[1].Run.RequestEnd();
        }

        Assert.AreEqual((hillCode, valeCode), (await CodeOf(nodes[0]), await CodeOf(nodes[1])));
        Assert.AreEqual("-1", FromTheFirstSafeValue(mishaps[0]));
        Assert.AreEqual("-2 -3", FromTheFirstSafeValue(mishaps[1]));
        Assert.ContainsSingle(row => row.EndsWith(",safe,Spring.sluice,-1", StringComparison.Ordinal), nodes[0].Rows);
    }

    [TestMethod]
    public async Task ANodeThatNeverJoinedSetsThemToo()
    {
        var mishaps = new Mishaps();
        using var cluster = Valley.Create(Valley.TwoNodes, mishaps, LatePolicy.Wait);
        var hill = cluster.Start("hill");
        hill.Says("Node 'hill' waits for 'vale'.");
        hill.Run.RequestEnd();
        await hill.Completion;
        Assert.AreEqual("-1", string.Join(' ', mishaps.Driven));
    }

    [TestMethod]
    public async Task OthersHearOfAFaultBeforeItsNodeHasEnded()
    {
        using var release = new Release();
        using var cluster = Valley.Create(
            Valley.TwoNodes, Mishaps.On("flow", 5, () => throw new FormatException()), LatePolicy.Wait);
        cluster.Start("hill", options =>
        {
            options.DisposeTimeout = TimeSpan.FromHours(1);
            options.HandOver(new SlowToDispose(release));
        });
        Assert.StartsWith("GIO5011", await cluster.Start("vale").Failure());
    }

    private static string FromTheFirstSafeValue(Mishaps mishaps) =>
        string.Join(' ', mishaps.Driven.SkipWhile(value => value >= 0));

    private static async Task<string> CodeOf(Cluster.Member node)
    {
        await Task.WhenAny(node.Completion);
        return node.Run.Completion.IsCompletedSuccessfully ? "" : (await node.Failure()).Split(':')[0];
    }

    private sealed class SlowToDispose(Release release) : IDisposable
    {
        public void Dispose() => release.Wait();
    }
}
