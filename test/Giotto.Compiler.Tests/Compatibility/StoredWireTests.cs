using Giotto.CompilerServices;
using Giotto.Distribution;

namespace Giotto.Compiler.Tests.Compatibility;

/// <summary>Messages of version 2 keep their bytes. The files were put together from the tables of the manual.</summary>
[TestClass]
public sealed class StoredWireTests
{
    private static readonly Sender Sender = new(0x0123456789ABCDEF, 2, unchecked((long)0x8200000000000005), 0x1122334455667788);

    [TestMethod]
    public void ResultsKeepTheirBytes()
    {
        var read = (ResultsParts)WireMessages.Read(Stored("results"))!;
        Assert.AreEqual((new Head(WireVersion.Binary, true, Sender), 7, 20_000), (read.Head, read.Sequence, read.SentAt));
        Lines.AreEqual(
            ["3 39999 30000: 2A000000 01 5B22C2B043225D", "4 9223372036854775807 0: ", "5 -1 32000: FFFFFFFFFFFFFFFF 0900000000000000"],
            read.Items.Select(item => item.ToString()));

        var batch = new ResultBatch { Version = WireVersion.Binary };
        Port[] ports = [new Port<int> { Value = 42 }, new Port<bool> { Value = true }, new Port<string> { Value = "°C" }];
        batch.Add(3, 39_999, 30_000, ports.Length);
        Array.ForEach(ports, port => batch.AddValue(port, WireMessages.LayoutOf(port)));
        batch.Add(4, long.MaxValue, 0);
        batch.Add(5, -1, 32_000, width: 2);
        batch.AddNumber(-1);
        batch.AddNumber(9);
        CollectionAssert.AreEqual(Stored("results"), WireMessages.Write(batch, Sender, 7, 20_000));
    }

    [TestMethod]
    public void AStatusKeepsItsBytes()
    {
        var status = new Status(Sender, NodeState.Running)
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
            Standstill = new Standstill(20_000, 21),
            Layouts = 22,
        };
        Assert.AreEqual(status, WireMessages.Read(Stored("status")));
        CollectionAssert.AreEqual(Stored("status"), WireMessages.Write(status));
    }

    [TestMethod]
    public void OnlyAStartNumberOfVersion2OffersIt()
    {
        var released = File.ReadAllBytes(ReleasedProject.PathOf("Wire", "first-of-supply.bin"));
        Assert.IsFalse(Wire.ReadsBinary(((ResultsParts)WireMessages.Read(released)!).Head.Sender.Incarnation));
        Assert.IsFalse(Wire.ReadsBinary(long.MaxValue));
        Assert.IsTrue(Wire.ReadsBinary(Sender.Incarnation));
        Assert.AreEqual(0x82, Wire.NewIncarnation(WireVersion.Binary) >>> 56);
    }

    private static byte[] Stored(string name) =>
        File.ReadAllBytes(Repository.PathOf("test", "Giotto.Compiler.Tests", "Stored", $"wire-2-{name}.bin"));
}
