namespace Giotto.Runtime.Tests.Distribution;

/// <summary>A node whose statuses come while its logical time stands still.</summary>
[TestClass]
public sealed class StuckNodeTests
{
    // In a chain, 'town' waits for 'vale', which waits for 'hill'.
    [TestMethod]
    [DataRow("setSluice", 1, "hill", false)]
    [DataRow("flow", 5, "hill", false)]
    [DataRow("flow", 5, "hill", true)]
    [DataRow("setBrake", 5, "town", false)]
    public async Task EveryNodeEndsWithItsName(string function, int call, string stuck, bool isSimulated)
    {
        using var release = new Release();
        using var cluster = Valley.Create(
            Valley.ThreeNodes, Mishaps.On(function, call, release.Wait), LatePolicy.Wait, isSimulated, Impatient);
        var others = cluster.StartAll().FindAll(node => node.Run.Node!.Name != stuck);
        var failures = await Task.WhenAll(others.Select(node => node.Failure()));
        Assert.Contains(failure => failure.StartsWith("GIO5020", StringComparison.Ordinal), failures);
        Array.ForEach(failures, failure => Assert.Contains($"Node '{stuck}' is stuck", failure));
    }

    [TestMethod]
    public async Task TwoThatWaitForEachOthersTaskAreStuck()
    {
        using var release = new Release();
        var mishaps = new Mishaps(
            (function, _) => (function is "pass" or "grind" ? release.Wait : (Action?)null)?.Invoke());
        using var cluster = Valley.Create(Valley.ThreeNodes, mishaps, LatePolicy.Wait, configure: Impatient);
        Assert.MatchesRegex("Node '(town|vale)' is stuck", await cluster.StartAll()[2].Failure());
    }

    [TestMethod]
    [DataRow(LatePolicy.Wait)]
    [DataRow(LatePolicy.Hold)]
    public async Task ANodeThatHasHadItsLastInstantDoesNotStayForIt(LatePolicy policy)
    {
        using var release = new Release();
        using var cluster = Valley.Create(
            Valley.TwoNodes, Mishaps.On("setWeir", 3, release.Wait), policy, configure: Impatient);
        var hill = cluster.Start("hill", options => options.Duration = Ms(40));
        cluster.Start("vale");
        if (policy == LatePolicy.Wait)
        {
            Assert.StartsWith(
                "GIO5020: Node 'vale' is stuck: its logical time has stood still at 8 ms for 1.5 s",
                await hill.Failure());
        }
        else
        {
            await hill.Completion;
        }

        Assert.AreEqual(40_000, hill.Machine.Now);
    }

    [TestMethod]
    public async Task ANodeBetweenTwoInstantsIsNotStuck()
    {
        using var cluster = new Cluster([Definition<TwinReader>()], "Twin:a", "TwinReader:b")
        {
            Configure = options => Impatient(options.Use(new Mishaps())),
        };
        var nodes = cluster.StartAll();
        Eventually(() => nodes[0].Run.Executor!.Timekeeper is { HasOrigin: true } keeper
            && keeper.Clock.Now > keeper.RealTimeOf(2_000_000));
        nodes[0].Run.RequestEnd();
        await cluster.Finish();
    }

    private static void Impatient(MachineOptions options) => options.Node.PeerTimeout = Ms(1_500);
}
