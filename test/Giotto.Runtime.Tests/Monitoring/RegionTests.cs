using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using Giotto.App;
using Giotto.CompilerServices;
using Giotto.Isolation;

namespace Giotto.Runtime.Tests.Monitoring;

/// <summary>The parts between a run and its monitors, each by itself.</summary>
[TestClass]
public sealed unsafe class RegionTests
{
    private const int Pages = 8;

    private static readonly RunDescription Empty = new(1, false, [], []);

    [TestMethod]
    public void EachReaderGetsEveryRecordInOrderAcrossManyLaps()
    {
        var ring = new BroadcastRing(NewBlock(BroadcastRing.SizeFor(Pages), out var memory));
        BroadcastRing.Reader[] readers = [new(ring), new(ring)];
        List<int>[] seen = [[], []];
        for (var number = 0; number < 5_000; number++)
        {
            ring.Write(Record(number));
            seen[0].AddRange(ReadAll(readers[0]));
            seen[1].AddRange(number % 50 == 49 ? ReadAll(readers[1]) : []);
        }

        Array.ForEach(seen, numbers => CollectionAssert.AreEqual(Enumerable.Range(0, 5_000).ToList(), numbers));
        GC.KeepAlive(memory);
    }

    [TestMethod]
    public void AReaderThatIsOvertakenLosesRecordsButGetsNoTornOne()
    {
        const int Count = 200_000;
        var ring = new BroadcastRing(NewBlock(BroadcastRing.SizeFor(Pages), out var memory));
        var reader = new BroadcastRing.Reader(ring);
        void Write(int from, int to)
        {
            for (var number = from; number < to; number++)
            {
                ring.Write(Record(number));
            }
        }

        Write(0, 1_000);
        var writer = new Thread(() => Write(1_000, Count));
        writer.Start();
        List<int> seen = [];
        Eventually(() =>
        {
            seen.AddRange(ReadAll(reader));
            return seen is [.., Count - 1];
        });
        writer.Join();
        Assert.IsGreaterThan(0, seen[0]);
        CollectionAssert.AreEqual(seen.Distinct().Order().ToList(), seen);
        GC.KeepAlive(memory);
    }

    [TestMethod]
    public void ScribblesHarmNeitherTheWriterNorForLongTheReader()
    {
        var random = new Random(19);
        var ring = new BroadcastRing(NewBlock(BroadcastRing.SizeFor(Pages), out var memory));
        var reader = new BroadcastRing.Reader(ring);
        var number = 0;
        int ReadThroughDamage()
        {
            for (var last = -1; ;)
            {
                try
                {
                    if (!reader.TryRead(out var record))
                    {
                        return last;
                    }

                    last = MemoryMarshal.TryRead(record, out int first) ? first : -1;
                }
                catch (GiottoException)
                {
                }
            }
        }

        for (var round = 0; round < 100; round++)
        {
            ring.Write(Record(number++));
            random.NextBytes(memory.AsSpan(round % 2 * SharedBlock.CacheLine));
            ReadThroughDamage();
            for (var end = number + 100; number < end; number++)
            {
                ring.Write(Record(number));
            }

            Assert.AreEqual(number - 1, ReadThroughDamage());
        }
    }

    [TestMethod]
    public void ARequestActsOnceAndNotIfItIsTornOrTakenBack()
    {
        var slot = new RequestSlot(NewBlock(RequestSlot.Size, out var memory));
        var request = new SetRequest(7, "A.gain", "2");
        slot.TryPost(request);
        Assert.AreEqual((request, null), (slot.Take(), slot.Take()));

        slot.TryPost(request);
        Assert.IsTrue(slot.TryRemove(7));
        Assert.IsNull(slot.Take());

        slot.TryPost(request);
        memory[Array.IndexOf(memory, (byte)'2', 8)] = (byte)'9';
        Assert.IsNull(slot.Take());
        Assert.IsTrue(slot.IsFree);
        Assert.IsFalse(slot.TryPost(request with { Value = new string('x', RequestSlot.Size) }));
    }

    [TestMethod]
    public void AFullQueueLosesRowsAndSaysHowManyAndWhere()
    {
        var port = new Port<string> { Name = "A.text" };
        var queue = new RowQueue(null, MonitoredPort.For([port]));
        for (var time = 0; time < 70_000; time++)
        {
            queue.Observe(time, TraceKind.Output, port.Name, port, null);
            queue.Observe(time, TraceKind.Release, "A.task", null, null);
        }

        long rows = 0, lost = 0;
        void Drain()
        {
            for (; queue.Count > 0; queue.RemoveOldest())
            {
                rows += queue.Oldest.Form == QueuedForm.Gap ? 0 : 1;
                lost += queue.Oldest.Form == QueuedForm.Gap ? queue.Oldest.Data[0] : 0;
            }
        }

        Drain();
        queue.Observe(70_000, TraceKind.Release, "A.task", null, null);
        Assert.AreEqual(QueuedForm.Gap, queue.Oldest.Form);
        Drain();
        Assert.AreEqual(140_001, rows + lost);
    }

    [TestMethod]
    public void ARehearsalLeavesNoRowHereOrInTheTrace()
    {
        var port = new Port<int> { Name = "A.count" };
        var trace = new RowQueue(null, []);
        var queue = new RowQueue(trace, []);
        queue.Observe(1, TraceKind.Output, port.Name, port, null);
        queue.Rehearse();
        queue.Observe(2, TraceKind.Release, "A.task", null, null);
        Assert.AreEqual((2, 2), (queue.Count, trace.Count));
        queue.RemoveOldest();
        Assert.AreEqual(TraceKind.Release, queue.Oldest.Kind);
    }

    [TestMethod]
    [DataRow("")]
    [DataRow("..")]
    [DataRow("a/b")]
    [DataRow("a\\b")]
    [DataRow("a*")]
    [DataRow("a@b")]
    [DataRow("-a")]
    [DataRow("Dré")]
    [DataRow("a2345678901234567890123456789012345678901234567890123456789012345")]
    public void ANameIsNoPath(string name) =>
        Assert.AreEqual("GIO6030", Assert.Throws<GiottoException>(() => new MonitorFolder(name)).Code);

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    [SupportedOSPlatform("linux")]
    public void OnlyAFolderOfThisUserAloneWillDo()
    {
        using var temp = new TempFolder();
        string Refusal(string path) => Assert.Throws<GiottoException>(() => new MonitorFolder("a", temp[path])).Code;

        var file = new MonitorFolder("a", temp["own"]).Create(stream => MonitorRegion.Write(stream, Empty));
        Assert.AreEqual("700\n600\n", Commands.Run(temp.Root, "stat", "-c", "%a", "own", file));

        Commands.Run(temp.Root, "sh", "-c", "ln -s own link; mkdir -m 770 open; touch file");
        Assert.AreEqual("GIO6032 GIO6032 GIO6032", $"{Refusal("link")} {Refusal("open")} {Refusal("file")}");
        if (Environment.IsPrivilegedProcess)
        {
            Commands.Run(temp.Root, "chown", "12345", "own");
            Assert.AreEqual("GIO6032", Refusal("own"));
        }
    }

    [TestMethod]
    public void TheNextRunRemovesWhatACrashHasLeftOfItsNameOnly()
    {
        using var temp = new TempFolder();
        var folder = new MonitorFolder("a", temp["own"]);
        var other = new MonitorFolder("a.b", temp["own"]).Create(stream => stream.WriteByte(1));
        folder.Create(stream => stream.WriteByte(1));
        temp.Write("own/a@.lock", "");
        folder.Claim().Dispose();
        CollectionAssert.AreEqual(new[] { other }, Directory.GetFiles(temp["own"]));
    }

    [TestMethod]
    [DataRow(0, 0, "GIO5050")]
    [DataRow(4, 0, "GIO5051")]
    [DataRow(-1, 0, "GIO5050")]
    [DataRow(null, 3, "GIO5050")]
    [DataRow(null, 1_000, "GIO5050")]
    [DataRow(null, int.MaxValue, "GIO5050")]
    public void ADamagedOrForeignFileIsRefused(int? changedByte, int cutBytes, string code)
    {
        using var temp = new TempFolder();
        var folder = new MonitorFolder("a", temp["own"]);
        var path = folder.Create(stream =>
        {
            MonitorRegion.Write(stream, Empty);
            stream.SetLength(Math.Max(0, stream.Length - cutBytes));
            if (changedByte is { } place)
            {
                stream.Seek(place, place < 0 ? SeekOrigin.End : SeekOrigin.Begin);
                stream.WriteByte(99);
            }
        });
        var error = Assert.Throws<GiottoException>(() =>
        {
            using var region = new MonitorRegion(folder, path);
            region.ReadDescription();
        });
        Assert.AreEqual(code, error.Code);
    }

    private static SharedBlock NewBlock(int size, out byte[] memory)
    {
        memory = GC.AllocateArray<byte>(size, pinned: true);
        return new SharedBlock((byte*)Marshal.UnsafeAddrOfPinnedArrayElement(memory, 0), size);
    }

    // Its number many times over, in a length that depends on the number.
    private static byte[] Record(int number)
    {
        var words = new int[1 + (number * 37 % 1_000)];
        Array.Fill(words, number);
        return MemoryMarshal.AsBytes(words.AsSpan()).ToArray();
    }

    private static List<int> ReadAll(BroadcastRing.Reader reader)
    {
        List<int> numbers = [];
        while (reader.TryRead(out var record))
        {
            numbers.Add(MemoryMarshal.Read<int>(record));
            Assert.IsTrue(record.SequenceEqual(Record(numbers[^1])), "A record is torn.");
        }

        return numbers;
    }
}
