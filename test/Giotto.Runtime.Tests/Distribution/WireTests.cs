using System.Buffers.Binary;
using Giotto.CompilerServices;
using Giotto.Distribution;

namespace Giotto.Runtime.Tests.Distribution;

[TestClass]
public sealed class WireTests
{
    private static readonly Giotto.Distribution.Sender Sender = new(1, 2, 3, 4);

    [TestMethod]
    public void TheBytesAreThoseOfTheManual()
    {
        Assert.AreEqual(0xE3069283, Wire.Checksum("123456789"u8));
        Assert.AreEqual(
            "47494F01 01 0000000000000001 00000002 0000000000000003 0000000000000004 0000000000000005 0000000000000006".Replace(
                " ", "", StringComparison.Ordinal)
            + "00000001 00000007 0000000000000008 0000000000000009 00000001 5B34325D00".Replace(" ", "", StringComparison.Ordinal),
            Convert.ToHexString(Sample()[..^4]));
        Assert.HasCount(ResultBatch.Overhead, WireMessages.Write(new ResultBatch(), Sender, 1, 0));
    }

    [TestMethod]
    public void AStatusComesBackWhole()
    {
        var status = new Status(Sender, NodeState.Done)
        {
            Addressee = 1,
            EndTime = 2,
            Origin = -3,
            SentAt = 4,
            Echo = (5, 6),
            Acknowledged = 7,
            Wanted = 8,
            LastSequence = 9,
            WantsRefresh = true,
            Text = "é",
            Missing = "b",
        };
        Assert.AreEqual(status, WireMessages.Read(WireMessages.Write(status)));

        var running = status with { State = NodeState.Running, Text = "", Standstill = new(10, 11), Layouts = -12 };
        Assert.AreEqual(running, WireMessages.Read(WireMessages.Write(running)));
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    public void DamageIsRefused(int version)
    {
        var bytes = Sample((WireVersion)version);
        foreach (var index in Enumerable.Range(0, bytes.Length))
        {
            Assert.IsNull(WireMessages.Read(bytes[..index]));
            Assert.IsNull(WireMessages.Read([.. bytes.Select((item, at) => (byte)(at == index ? item ^ 4 : item))]));
        }

        foreach (var unknown in new byte[] { 0, 3 })
        {
            bytes[3] = unknown;
            Assert.IsNull(WireMessages.Read(Sealed(bytes)));
        }
    }

    [TestMethod]
    public void DamageWithARightChecksumNeverThrows()
    {
        var random = new Random(1);
        var read = Enumerable.Range(0, Mutations.Rounds(5_000)).Count(round =>
        {
            var bytes = round % 2 == 0
                ? Sample(round % 4 == 0 ? WireVersion.Text : WireVersion.Binary)
                : WireMessages.Write(new Status(Sender, NodeState.Ready) { Text = "text", Layouts = round % 4 == 1 ? 1 : null });
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            return WireMessages.Read(Sealed(bytes)) is not null;
        });
        Assert.IsInRange(1, Mutations.Rounds(5_000) - 1, read);
    }

    [TestMethod]
    public async Task BadMessagesAreCountedAndChangeNothing()
    {
        using var pair = Pair.Create(null);
        Cluster.Member[] nodes = [pair.Start("left", options => options.Node.System = "s"), pair.Start("right", options => options.Node.System = "s")];
        nodes[1].Reach(10);
        using var stranger = pair.Bus.Connect([], _ => { }, _ => { });
        byte[][] messages =
            [[], "hello"u8.ToArray(), Sealed(new byte[Wire.LargestMessage + 1]), Sample(), WireMessages.Write(new Status(Sender, NodeState.Failed))];
        Array.ForEach(messages, message => stranger.Publish("giotto.s.results.left", message));
        Eventually(() => nodes[1].Statistics.MessagesDropped == messages.Length);
        nodes[0].Run.RequestEnd();
        var rows = await pair.Finish();
        Lines.AreEqual(Pair.Alone(nodes[0].Machine.Now), rows);
    }

    private static byte[] Sample(WireVersion version = WireVersion.Text)
    {
        var port = new Port<int> { Value = 42 };
        var batch = new ResultBatch { Version = version };
        batch.Add(7, 8, 9, width: 1);
        batch.AddValue(port, WireMessages.LayoutOf(port));
        return WireMessages.Write(batch, Sender, 5, 6);
    }

    private static byte[] Sealed(byte[] bytes)
    {
        BinaryPrimitives.WriteUInt32BigEndian(bytes.AsSpan(^4), Wire.Checksum(bytes.AsSpan(..^4)));
        return bytes;
    }
}
