using Giotto.Distribution;

namespace Giotto.Runtime.Tests.Distribution;

/// <summary>What a node reads from the others when it comes back, after more messages than anyone keeps.</summary>
[TestClass]
public sealed class ReturnTests
{
    private const int Forgotten = Outbox.Window + 20;

    [TestMethod]
    public async Task ItReadsTheCurrentValuesOfNodesThatRunOrRest()
    {
        using var cluster = Valley.Create(Valley.ThreeNodes, new Mishaps { DriesAt = 100 + Forgotten }, LatePolicy.Hold);
        var killTown = cluster.StartMortal("town", out _);
        var killVale = cluster.StartMortal("vale", out var vale);
        var hill = cluster.Start("hill");
        Eventually(() => hill.Rows.Any(row => row.EndsWith(",mode,Spring,dry", StringComparison.Ordinal)));
        vale.Reach(Forgotten * Valley.Period / 1_000);

        await killTown();
        Assert.IsGreaterThanOrEqualTo(400 + Forgotten - 1, cluster.Start("town").FirstUpdate("Mill.level"));
        await killVale();
        Assert.AreEqual(100 + Forgotten, cluster.Start("vale").FirstUpdate("Canal.flow"));
    }

    [TestMethod]
    public async Task ItReadsTheInitialValuesOfANodeThatIsAway()
    {
        using var cluster = Valley.Create(Valley.ThreeNodes, new Mishaps(), LatePolicy.Hold);
        cluster.Start("town");
        var killVale = cluster.StartMortal("vale", out var vale);
        var killHill = cluster.StartMortal("hill", out _);
        vale.Reach(20);
        await Task.WhenAll(killVale(), killHill());
        var again = cluster.Start("vale");
        Assert.AreEqual(100, again.FirstUpdate("Canal.flow"));
        Eventually(() => again.Values("Canal.label").ContainsValue("first"));
    }

    [TestMethod]
    public async Task ItWaitsForANodeThatAloneKnowsAnInitialValue()
    {
        using var cluster = Valley.Create(["Spring:hill", "Canal:vale", "Mill:town"], new Mishaps(), LatePolicy.Hold);
        cluster.Start("hill");
        var killVale = cluster.StartMortal("vale", out var vale);
        var killTown = cluster.StartMortal("town", out _);
        vale.Reach(20);
        await Task.WhenAll(killVale(), killTown());
        var town = cluster.Start("town");
        town.Says("Node 'town' waits for 'vale', which alone knows the initial values of 'Canal.pass'.");
        Assert.IsEmpty(town.Rows);
        cluster.Start("vale");
        Assert.IsGreaterThanOrEqualTo(400, town.FirstUpdate("Mill.level"));
    }
}
