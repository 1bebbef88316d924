namespace Giotto.Runtime.Tests.Distribution;

/// <summary>
/// A result that does not count on its own node counts nowhere, and one that counts there counts everywhere.
/// </summary>
[TestClass]
public sealed class VoidResultTests
{
    [TestMethod]
    [DataRow(LatePolicy.Hold)]
    [DataRow(LatePolicy.Wait)]
    public async Task WhatATaskWroteBeforeItThrewStaysOnItsNode(LatePolicy policy)
    {
        using var cluster = Valley.Create(
            Valley.TwoNodes, Mishaps.On("flow", 6, () => throw new FormatException()), policy);
        var nodes = cluster.StartAll();
        Assert.StartsWith("GIO5001", await nodes[0].Failure());
        if (policy == LatePolicy.Hold)
        {
            var later = nodes[1].Machine.Now + (20 * Valley.Period);
            Eventually(() => nodes[1].Machine.Now > later && nodes[1].Values("Canal.flow").Values.Last() == "105");
        }
        else
        {
            // No instant runs without the value that never came.
            Assert.StartsWith("GIO5011", await nodes[1].Failure());
            Assert.IsLessThanOrEqualTo(5 * Valley.Period, nodes[1].Machine.Now);
        }

        Assert.DoesNotContain($"{Mishaps.HalfMade}", nodes[1].Values("Canal.flow").Values);
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public async Task ASkippedExceptionIsSkippedOnEveryNode(bool isSimulated)
    {
        var mishaps = new Mishaps(
            (function, call) => ObjectDisposedException.ThrowIf(function == "shaky" && call % 3 == 0, call));
        using var cluster = Valley.Create(
            Valley.TwoNodes, mishaps, LatePolicy.Wait, isSimulated, options => options.Duration = Ms(28));
        var nodes = cluster.StartAll();
        await cluster.Finish();
        Assert.AreEqual("0 201 202 202 203 204 204 205", string.Join(' ', nodes[1].Values("Canal.shaky").Values));
        Assert.AreEqual("0 101 102 103 104 105 106 107", string.Join(' ', nodes[1].Values("Canal.flow").Values));
    }

    [TestMethod]
    public async Task AReplayedSkipIsSkippedOnEveryNode()
    {
        using var folder = new TempFolder();
        folder.Write("run.csv", """
            time_us,kind,name,value
            8000,skip,Spring.shaky,late
            8000,skip,Spring.shaky,busy
            20000,skip,Spring.shaky,exception

            """);
        using var cluster = Valley.Create(Valley.TwoNodes, new Mishaps(), LatePolicy.Wait, isSimulated: true, options =>
        {
            options.Duration = Ms(28);
            options.InputsFile = folder["run.csv"];
        });
        var nodes = cluster.StartAll();
        await cluster.Finish();
        Assert.AreEqual("0 201 201 201 202 202 203 204", string.Join(' ', nodes[1].Values("Canal.shaky").Values));
    }

    [TestMethod]
    public async Task BothNodesAgreeOnResultsAtTheEdgeOfTheirLet()
    {
        // The task aims at the end of its LET, give or take 200 us, and in every fourth run returns at once.
        var random = new Random(14);
        Cluster.Member? hill = null;
        var mishaps = new Mishaps((function, call) =>
        {
            if (function == "hasty" && call % 4 != 0 && hill?.Run.Executor!.Timekeeper is { } keeper)
            {
                var end = keeper.RealTimeOf(hill.Machine.Now + Valley.Period + random.Next(-200, 200));
                while (keeper.Clock.Now < end)
                {
                }
            }
        });
        using var cluster = Valley.Create(Valley.TwoNodes, mishaps, LatePolicy.Wait);
        hill = cluster.Start("hill");
        var vale = cluster.Start("vale");
        hill.Reach(1_000);
        Eventually(() => hill.Values("Spring.hasty.count").Count > 20 && hill.Rows.Count(IsLateRun) > 20);
        hill.Run.RequestEnd();
        await cluster.Finish();

        var published = hill.Values("Spring.hasty.count");
        var expected = "300";
        foreach (var (time, seen) in vale.Values("Canal.hasty").Skip(1))
        {
            expected = published.GetValueOrDefault(time, expected);
            Assert.AreEqual(expected, seen, $"at {time} us");
            Assert.Contains($"{time},actuator,Canal.flow,{100 + (time / Valley.Period)}", vale.Rows);
        }
    }

    [TestMethod]
    public void AResultDoesNotWaitForATaskThatHangsBesideIt()
    {
        using var release = new Release();
        using var cluster = Valley.Create(Valley.TwoNodes, Mishaps.On("shaky", 5, release.Wait), LatePolicy.Hold);
        var vale = cluster.StartAll()[1];
        Eventually(() => vale.Values("Canal.flow").ContainsValue("105"));
    }

    [TestMethod]
    public void UnderHoldAResultLeavesWithinItsLetThoughItsNeighbourOverruns()
    {
        // Both tasks of Twin have a LET of 3 s. What is sent only at its end comes after the miss.
        using var release = new Release();
        using var cluster = new Cluster([Definition<TwinReader>()], "Twin:a", "TwinReader:b")
        {
            Configure = options => options.Use(Mishaps.On("second", 1, release.Wait)).Node.LatePolicy = LatePolicy.Hold,
        };
        var reader = cluster.StartAll()[1];
        Eventually(() => reader.Values("TwinReader.first").ContainsKey(3_000_000));
        Assert.AreEqual("Twin.second", reader.Rows.Of("miss").Split(':')[1]);
        Assert.AreEqual("1", reader.Values("TwinReader.first")[3_000_000]);
    }

    [TestMethod]
    public async Task TasksThatHangInALoopOfNodesAreSkipped()
    {
        using var release = new Release();
        var mishaps = new Mishaps(
            (function, _) => (function is "pass" or "grind" ? release.Wait : (Action?)null)?.Invoke());
        using var cluster = Valley.Create(
            Valley.ThreeNodes,
            mishaps,
            LatePolicy.Wait,
            configure: options => options.OverrunPolicy = OverrunPolicy.Skip);
        var nodes = cluster.StartAll();
        nodes[0].Reach(100);
        Assert.AreEqual("0 400", string.Join(' ', nodes[0].Values("Mill.level").Values.Distinct()));
        release.Dispose();
        nodes[0].Run.RequestEnd();
        await cluster.Finish();
    }

    [TestMethod]
    public async Task AValueThatBecomesNullCrossesAsNull()
    {
        using var cluster = Valley.Create(
            Valley.TwoNodes, new Mishaps(), LatePolicy.Wait, true, options => options.Duration = Ms(12));
        cluster.Start("hill");
        List<object?> labels = [];
        cluster.Start(
            "vale",
            options => options.Listeners.Add(row => labels.AddRange(row.Name == "Canal.label" ? [row.Value] : [])));
        await cluster.Finish();
        CollectionAssert.AreEqual(new[] { "", null, "even", null }, labels);
    }

    private static bool IsLateRun(string row) => row.EndsWith(",skip,Spring.hasty,late", StringComparison.Ordinal);
}
