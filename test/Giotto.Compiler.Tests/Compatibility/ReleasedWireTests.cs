using Giotto.CompilerServices;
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
        var read = (ResultsParts)WireMessages.Read(bytes)!;
        Assert.AreEqual((Sender, 7, 20_000), (read.Head.Sender, read.Sequence, read.SentAt));
        Lines.AreEqual(["3 39999 30000: [42] [\"°C\"]", "4 9223372036854775807 0: "], read.Items.Select(Describe));

        var batch = new ResultBatch();
        batch.Add(3, 39_999, 30_000, width: 2);
        batch.AddValue(new Port<int> { Value = 42 }, layout: null);
        batch.AddValue(new Port<string> { Value = "°C" }, layout: null);
        batch.Add(4, long.MaxValue, 0);
        CollectionAssert.AreEqual(bytes, WireMessages.Write(batch, Sender, 7, 20_000));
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
        Assert.AreEqual(status, WireMessages.Read(bytes));
        CollectionAssert.AreEqual(bytes, WireMessages.Write(status));
    }

    // Nodes refuse each other unless their fingerprints agree. The reader here offers only version 1.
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
                options.Node.NewestWireVersion = options.Node.Name == "shed" ? WireVersion.Text : WireVersion.Binary;
            },
        };
        var first = new TaskCompletionSource<byte[]>();
        using var tap = cluster.Bus.Connect(["giotto.works.results.yard"], bytes => first.TrySetResult(bytes.ToArray()), _ => { });
        cluster.StartAll();
        await cluster.Finish();

        var released = (ResultsParts)WireMessages.Read(Recorded("first-of-supply"))!;
        var sent = (ResultsParts)WireMessages.Read(await first.Task.WaitAsync(TimeSpan.FromMinutes(1)))!;
        Assert.AreEqual(released.Head.Sender.Fingerprint, sent.Head.Sender.Fingerprint);
        Assert.AreEqual((0, 1, 0), (sent.Head.Sender.Node, sent.Sequence, sent.SentAt));
        Lines.AreEqual(released.Items.Select(Describe), sent.Items.Select(Describe));
    }

    private static byte[] Recorded(string name) => File.ReadAllBytes(ReleasedProject.PathOf("Wire", $"{name}.bin"));

    private static string Describe(ResultParts item) => item.ToString();
}
