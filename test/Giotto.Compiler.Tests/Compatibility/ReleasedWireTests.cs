using Giotto.Distribution;

namespace Giotto.Compiler.Tests.Compatibility;

/// <summary>A node understands the messages of a released one, and sends the same bytes.</summary>
[TestClass]
public sealed class ReleasedWireTests
{
    private static readonly Sender Sender = new(0x0123456789ABCDEF, Node: 2, Incarnation: -5, 0x1122334455667788);

    [TestMethod]
    public void ResultsKeepTheirBytes()
    {
        var bytes = Recorded("results");
        var read = (Results)Wire.Read(bytes)!;
        Assert.AreEqual((Sender, 7, 20_000), (read.Sender, read.Sequence, read.SentAt));
        Lines.AreEqual(["3 39999 30000: [42] [\"°C\"]", "4 9223372036854775807 0: "], read.Items.Select(Describe));

        Result[] items = [new(3, 39_999, 30_000, ["[42]", "[\"°C\"]"]), new(4, long.MaxValue, 0, [])];
        CollectionAssert.AreEqual(bytes, Wire.Write(new Results(Sender, 7, 20_000, items)));
    }

    [TestMethod]
    [DataRow("joining")]
    [DataRow("ready")]
    [DataRow("running")]
    [DataRow("done")]
    [DataRow("over")]
    [DataRow("failed")]
    public void AStatusKeepsItsBytes(string state)
    {
        var status = new Status(Sender, Enum.Parse<NodeState>(state, ignoreCase: true))
        {
            Addressee = 11,
            EndTime = 120_000,
            Origin = -13,
            SentAt = 14_000_000_000,
            Echo = (15, 16),
            Acknowledged = 17,
            Wanted = 18,
            LastSequence = 19,
            WantsRefresh = true,
            Text = "Kiln is at 900 °C",
            Missing = "cellar",
        };
        var bytes = Recorded($"status-{state}");
        Assert.AreEqual(status, Wire.Read(bytes));
        CollectionAssert.AreEqual(bytes, Wire.Write(status));
    }

    // Nodes refuse each other unless their fingerprints agree.
    [TestMethod]
    public async Task ANodeBeginsWithTheSameFingerprintAndValues()
    {
        var meter = new ReleasedProgram(ReleasedProject.App.Load(), "Meter");
        using var cluster = new Cluster([meter.Definition], "works.Supply:yard", "Meter:shed")
        {
            IsSimulated = true,
            Configure = options =>
            {
                meter.Equip(options, TextWriter.Null);
                options.Node.System = "works";
            },
        };
        var first = new TaskCompletionSource<byte[]>();
        using var tap = cluster.Bus.Connect(["giotto.works.results.yard"], bytes => first.TrySetResult(bytes), _ => { });
        cluster.StartAll();
        await cluster.Finish();

        var released = (Results)Wire.Read(Recorded("first-of-supply"))!;
        var sent = (Results)Wire.Read(await first.Task.WaitAsync(TimeSpan.FromMinutes(1)))!;
        Assert.AreEqual(released.Sender.Fingerprint, sent.Sender.Fingerprint);
        Assert.AreEqual((0, 1, 0), (sent.Sender.Node, sent.Sequence, sent.SentAt));
        Lines.AreEqual(released.Items.Select(Describe), sent.Items.Select(Describe));
    }

    private static byte[] Recorded(string name) => File.ReadAllBytes(ReleasedProject.PathOf("Wire", $"{name}.bin"));

    private static string Describe(Result item) =>
        $"{item.Task} {item.Horizon} {item.Time}: {string.Join(' ', item.Values)}";
}
