using Giotto.Distribution;

namespace Giotto.Runtime.Tests.Distribution;

[TestClass]
public sealed class NodeTests
{
    public TestContext TestContext { get; set; } = null!;

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public async Task StructsStringsAndInitialValuesCrossExactly(bool isSimulated)
    {
        using var pair = Pair.Create(200, isSimulated);
        var nodes = pair.StartAll();
        Lines.AreEqual(Pair.Alone(200_000), await pair.Finish());
        Assert.Contains("0,actuator,Receiver.count,0", nodes[1].Rows);
        Assert.Contains("10000,output,Receiver.answer.reply,100", nodes[1].Rows);
        Assert.IsFalse(nodes[0].Rows.Any(row => row.Contains("Receiver", StringComparison.Ordinal)));
    }

    [TestMethod]
    public async Task EachNodeTakesItsOwnInputRows()
    {
        using var folder = new TempFolder();
        var inputs = folder.Write("in.csv", "time_us,kind,name,value\n30000,sensor,Receiver.offset,1000\n");
        using var pair = Pair.Create(100, isSimulated: true);
        pair.Start("left", options => options.InputsFile = inputs);
        pair.Start("right", options => options.InputsFile = inputs);
        var rows = await pair.Finish();
        Lines.AreEqual(Pair.Alone(100_000, configure: options => options.InputsFile = inputs), rows);
        Assert.Contains("30000,sensor,Receiver.offset,1000", rows);
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public async Task AnXGiottoProgramRunsOnItsNode(bool isSimulated)
    {
        IReadOnlyList<ModuleDefinition> modules = [.. Pair.Modules, .. GiottoApp.Modules.Where(module => module.Name == "Metronome")];
        using var cluster = new Cluster(modules, "Sender:a", "Receiver:b", "Metronome:c")
        {
            IsSimulated = isSimulated,
            Configure = options => options.Use(Pair.Notes).Duration = Ms(100),
        };
        var nodes = cluster.StartAll();
        Lines.AreEqual(Pair.Alone(100_000, modules), await cluster.Finish());
        Assert.IsGreaterThan(10, nodes[2].Rows.Count);
    }

    [TestMethod]
    public async Task AProducerRunsNoFurtherAheadThanItsWindow()
    {
        using var gate = new ManualResetEventSlim();
        IReadOnlyList<ModuleDefinition> modules = [.. GiottoApp.Modules.Where(module => module.Name is "Rig" or "Watcher")];
        using var cluster =
            new Cluster(modules, "Rig:a", "Watcher:b") { IsSimulated = true, Configure = options => options.Use(new Script()).Duration = Ms(20_000) };
        var producer = cluster.Start("a");
        cluster.Start("b", options => options.Listeners.Add(_ => gate.Wait()));
        Eventually(() => producer.Statistics.MessagesSent >= Outbox.Window);
        await Task.Delay(200, TestContext.CancellationToken);
        Assert.IsLessThan(Outbox.Window + 8, producer.Statistics.MessagesSent);
        gate.Set();
        Lines.AreEqual(Pair.Alone(20_000_000, modules, options => options.Use(new Script())), await cluster.Finish());
    }

    [TestMethod]
    public async Task ASkippedResultIsSkippedOnEveryNode()
    {
        using var pair = Pair.Create(1_000);
        var calls = 0;
        var notes = new Notes(_ =>
        {
            Thread.Sleep(++calls % 7 == 1 ? 25 - (calls % 17) : 0);
            return "";
        });
        var (left, right) = (pair.Start("left", options => options.Use(notes).OverrunPolicy = OverrunPolicy.Skip), pair.Start("right"));
        await pair.Finish();
        var published = left.Rows.Select(row => row.Split(','))
            .Where(row => row[2] == "Sender.send.count").ToDictionary(row => row[0], row => int.Parse(row[3], null));
        var count = 100;
        Assert.IsLessThan(100, published.Count);
        CollectionAssert.AreEqual(
            Enumerable.Range(1, 100).Select(period => count = published.GetValueOrDefault($"{period * 10_000}", count))
                .ToList(), Counts(right).Skip(1).ToList());
    }

    [TestMethod]
    public async Task ASecondNodeOfTheSameNameIsRefused()
    {
        using var pair = Pair.Create(null);
        var nodes = pair.StartAll();
        nodes[1].Reach(10);
        Assert.Contains("GIO5009: Node 'right' cannot join node 'left': it already runs with a node of this name.", await pair.Start("right").Failure());
        nodes[1].Run.RequestEnd();
        await Task.WhenAll(nodes.Select(node => node.Completion));
        Lines.AreEqual(Pair.Alone(nodes[1].Machine.Now), Placements.Sorted(nodes.SelectMany(node => node.Rows)));
    }

    [TestMethod]
    public async Task AnOutageIsRepaired()
    {
        using var pair = Pair.Create(600);
        var nodes = pair.StartAll();
        nodes[1].Reach(50);
        pair.Bus.Loss = 1;
        await Task.Delay(400, TestContext.CancellationToken);
        pair.Bus.Loss = 0;
        Lines.AreEqual(Pair.Alone(600_000), await pair.Finish());
    }

    [TestMethod]
    [DataRow("left", "right")]
    [DataRow("right", "left")]
    public async Task NodesStartInAnyOrderAndSayWhomTheyWaitFor(string first, string second)
    {
        using var pair = Pair.Create(50);
        pair.Start(first).Says($"Node '{first}' waits for '{second}'.");
        pair.Start(second);
        Lines.AreEqual(Pair.Alone(50_000), await pair.Finish());
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    public async Task OneNodeStopsAll(int stopped)
    {
        using var pair = Pair.Create(null);
        var nodes = pair.StartAll();
        nodes[stopped].Reach(30);
        nodes[stopped].Run.RequestEnd();
        var rows = await pair.Finish();
        Assert.AreEqual(nodes[0].Machine.Now, nodes[1].Machine.Now);
        Lines.AreEqual(Pair.Alone(nodes[0].Machine.Now), rows);
    }

    [TestMethod]
    public async Task AWrongClockIsFoundAndFollowed()
    {
        using var pair = Pair.Create(null);
        pair.Bus.SetSkew("right", TimeSpan.FromDays(-3_000), drift: -0.004);
        var nodes = pair.StartAll();
        nodes[1].Reach(10);
        var (offset, origin) = (nodes[1].Statistics.ClockOffset, nodes[1].Run.Executor!.Timekeeper.Origin);
        Assert.AreEqual(TimeSpan.FromDays(3_000).TotalSeconds, offset.TotalSeconds, 5);
        Eventually(() => nodes[1].Statistics.ClockOffset > offset + Ms(4)
            && nodes[1].Run.Executor!.Timekeeper.Origin < origin - 3_000_000);
        nodes[0].Run.RequestEnd();
        var rows = await pair.Finish();
        Lines.AreEqual(Pair.Alone(nodes[0].Machine.Now), rows);
    }

    [TestMethod]
    public async Task SystemsShareABus()
    {
        var bus = new EmbeddedBus();
        using var one = Pair.Create(100, bus: bus);
        using var other = Pair.Create(200, bus: bus);
        one.StartAll();
        other.Start("left", options => options.Node.System = "second >.*");
        other.Start("right", options => options.Node.System = "second >.*");
        Lines.AreEqual(Pair.Alone(100_000), await one.Finish());
        Lines.AreEqual(Pair.Alone(200_000), await other.Finish());
    }

    [TestMethod]
    public async Task NodesThatDisagreeSayHow()
    {
        using var pair = Pair.Create(100);
        using var swapped = new Cluster(Pair.Modules, "Receiver:left", "Sender:right") { Bus = pair.Bus, Configure = options => options.Use(Pair.Notes) };
        var failures = await Task.WhenAll(pair.Start("left").Failure(), swapped.Start("right").Failure());
        Assert.Contains(failure => failure.StartsWith("GIO5009", StringComparison.Ordinal), failures);
        Assert.IsTrue(failures.All(failure => failure.Contains("'Receiver' with the key", StringComparison.Ordinal)), failures[0] + failures[1]);
    }

    [TestMethod]
    public async Task ASilentPeerEndsTheRun()
    {
        using var pair = Pair.Create(null);
        var (left, right) = (pair.Start("left"), pair.Start("right", options => options.Node.PeerTimeout = Ms(1_500)));
        right.Reach(20);
        pair.Bus.Loss = 1;
        Assert.AreEqual("GIO5010: Node 'left' has been silent for 1.5 s.", await right.Failure());
        left.Run.RequestEnd();
        await left.Completion;
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public async Task AFaultEndsEveryNodeWithItsCause(bool isSimulated)
    {
        using var pair = Pair.Create(null, isSimulated);
        var left = pair.Start("left", options => options.Use(new Notes(count => count < 105 ? "" : throw new InvalidOperationException("worn out"))));
        var failure = await pair.Start("right").Failure();
        Assert.StartsWith("GIO5011: Node 'left' ended the run.", failure);
        Assert.Contains("worn out", failure);
        Assert.StartsWith("GIO5001", await left.Failure());
    }

    [TestMethod]
    public async Task AResultThatNoMessageHoldsIsAFault()
    {
        using var pair = Pair.Create(100, isSimulated: true);
        var (left, right) = (pair.Start("left", options => options.Use(new Notes(_ => new string('x', Wire.LargestMessage)))), pair.Start("right"));
        Assert.StartsWith("GIO5012: A result of task 'Sender.send' takes", await left.Failure());
        Assert.StartsWith("GIO5011", await right.Failure());
    }

    [TestMethod]
    public async Task HoldingKeepsTimeAndReportsEachMiss()
    {
        using var pair = Pair.Create(null, policy: LatePolicy.Hold);
        System.Collections.Concurrent.ConcurrentQueue<Miss> misses = [];
        var (left, right) = (pair.Start("left"), pair.Start("right", options => options.Node.OnMiss = misses.Enqueue));
        right.Reach(20);
        pair.Bus.Loss = 1;
        right.Says("Node 'left' is silent. Its last values are held.");
        var held = Counts(right).Last();
        pair.Bus.Loss = 0;
        right.Says("Node 'left' is heard again.");
        Eventually(() => Counts(right).Last() > held + 50);
        left.Run.RequestEnd();
        await pair.Finish();
        Assert.IsTrue(misses.All(miss => miss is { Task: "Sender.send", Node: "left" }));
        Assert.IsGreaterThan(0, Counts(right).Count(count => count == held) - 1);
        Lines.AreEqual(
            misses.Select(miss => $"{miss.Time.TotalMicroseconds},miss,Sender.send,"),
                right.Rows.Where(row => row.Contains(",miss,", StringComparison.Ordinal)));
        Assert.AreEqual(misses.Count, right.Statistics.LateValues);
    }

    [TestMethod]
    [DataRow("left", "right")]
    [DataRow("right", "left")]
    public async Task HoldingTakesADeadNodeBack(string dying, string staying)
    {
        using var pair = Pair.Create(null, policy: LatePolicy.Hold);
        var isDead = false;
        var first = pair.Start(dying, options => options.Listeners.Add(_ => ObjectDisposedException.ThrowIf(Volatile.Read(ref isDead), options)));
        var stays = pair.Start(staying);
        first.Reach(200);
        Volatile.Write(ref isDead, true);
        await first.Failure();
        var valuesOfTheFirst = stays.Statistics.Values;
        var again = pair.Start(dying);
        stays.Says($"Node '{dying}' has started again.");

        // Both counts and replies keep changing, so a value that is only held can agree once at most.
        IEnumerable<(long Time, string Value)> Values(string pattern, long later = 0) =>
            from row in stays.Rows.Concat(again.Rows)
            let match = System.Text.RegularExpressions.Regex.Match(row, $@"^(\d+),\w+,{pattern}(\d+)")
            where match.Success
            select (long.Parse(match.Groups[1].Value, null) + later, match.Groups[2].Value);
        Eventually(() => Values("Sender.send.count,").Intersect(Values("Receiver.count,")).Count() > 5);
        Eventually(() => Values("Receiver.answer.reply,", later: 10_000)
            .Intersect(Values("Sender.send.parcel,.* Count=")).Count() > 5);
        stays.Run.RequestEnd();
        await Task.WhenAll(stays.Completion, again.Completion);

        // It begins afresh where a period would have begun, and none of its results is taken for an old one.
        var start = long.Parse(again.Rows.First().Split(',')[0], null);
        Assert.IsGreaterThan(200_000, start);
        Assert.AreEqual(0, start % 10_000);
        var fresh = dying == "left"
            ? $"{start + 10_000},output,Sender.send.count,101"
            : $"{start},actuator,Receiver.count,0";
        Assert.Contains(fresh, again.Rows);
        var results = Values(dying == "left" ? "Sender.send.count," : "Receiver.answer.reply,").Count();
        Assert.IsGreaterThanOrEqualTo(results, stays.Statistics.Values - valuesOfTheFirst);
        Assert.AreEqual(stays.Machine.Now, again.Machine.Now);
    }

    private static IEnumerable<int> Counts(Cluster.Member node) =>
        node.Rows.Select(row => row.Split(',')).Where(row => row[2] == "Receiver.count").Select(row => int.Parse(row[3], null));
}
