using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using Giotto.Isolation;

namespace Giotto.Runtime.Tests.Isolation;

[TestClass]
public sealed class RingTests : IDisposable
{
    private readonly SharedFile _file = SharedFile.Create();

    public void Dispose() => _file.Dispose();

    [TestMethod]
    public void RecordsOfSeveralWritersArriveWholeAndEachWritersInOrder()
    {
        const int Each = 20_000;
        var block = Allocate(RecordRing.SizeFor(1 << 12));
        var writing = new RecordRing(block);
        var reading = new RecordRing(block);
        var writers = Enumerable.Range(0, 3).Select(writer => Task.Factory.StartNew(
            () =>
            {
                for (var number = 0; number < Each; number++)
                {
                    int[] record = [writer, .. Enumerable.Repeat(number, 1 + (number % 23))];
                    Eventually(() => TryPut(writing, MemoryMarshal.AsBytes(record.AsSpan())));
                }
            },
            TaskCreationOptions.LongRunning)).ToArray();

        for (var next = new int[writers.Length]; next.Sum() < writers.Length * Each; reading.Remove())
        {
            Eventually(() => reading.TryPeek(out _));
            reading.TryPeek(out var bytes);
            var record = MemoryMarshal.Cast<byte, int>(bytes).ToArray();
            var number = next[record[0]]++;
            CollectionAssert.AreEqual(Enumerable.Repeat(number, 1 + (number % 23)).ToArray(), record[1..]);
        }

        Task.WaitAll(writers);
        Assert.IsFalse(reading.TryPeek(out _));
    }

    [TestMethod]
    public void ARingGoesOnWhenItsCountsOverflow()
    {
        var ring = new RecordRing(Allocate(RecordRing.SizeFor(1 << 16)));
        for (var bytes = 0L; bytes < uint.MaxValue + 1_000_000L; bytes += 30_000)
        {
            Assert.IsTrue(ring.TryReserve(30_000, out var place));
            BitConverter.TryWriteBytes(ring.BytesOf(place), bytes);
            ring.Commit(place);
            Assert.IsTrue(ring.TryPeek(out var record));
            Assert.AreEqual(bytes, BitConverter.ToInt64(record));
            ring.Remove();
        }
    }

    [TestMethod]
    public void ARowThatFindsTheRingFullIsCountedAndTheOlderOnesStay()
    {
        var ring = new RecordRing(Allocate(RecordRing.SizeFor(1 << 10)));
        var rows = new RowWriter(ring, mayWait: () => false);
        for (var time = 0; time < 100; time++)
        {
            rows.Write(new Row(Audience.Listeners, time, TraceKind.Release, "M.t"));
        }

        using var mirror = new Mirrored();
        var reader = new RowReader(mirror.Machine);
        var kept = 0;
        for (; ring.TryPeek(out var record); ring.Remove())
        {
            Assert.AreEqual(kept++, reader.Read(record).Time);
        }

        Assert.IsInRange(1, 99, kept);
        Assert.AreEqual(100 - kept, rows.Lost);
    }

    [TestMethod]
    public void TheLatestRecordIsNeverTornAndNeverOlderThanTheOneBefore()
    {
        const int Last = 200_000;
        var block = Allocate(LatestRecord.SizeFor(512));
        var writing = new LatestRecord(block);
        var reading = new LatestRecord(block);
        var writer = new Thread(() =>
        {
            for (var number = 1; number <= Last; number++)
            {
                MemoryMarshal.Cast<byte, int>(writing.Room[..512]).Fill(number);
                writing.Publish(512);
            }
        });
        writer.Start();
        for (var seen = 0; seen < Last;)
        {
            Eventually(reading.TryTake);
            var record = MemoryMarshal.Cast<byte, int>(reading.Current);
            Assert.IsGreaterThan(seen, record[0]);
            seen = record[0];
            Assert.IsFalse(record.ContainsAnyExcept(seen));
        }

        writer.Join();
        Assert.IsFalse(reading.TryTake());
    }

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    [UnsupportedOSPlatform("windows")]
    public void SharedMemoryIsItsUsersAloneAndHasNoName()
    {
        using var folder = new TempFolder();
        using var portable = SharedFile.CreateIn(folder.Root);
        foreach (var file in new[] { _file, portable })
        {
            file.Allocate(4096);
            file.Block(0, 4096).Word(4092) = 7;
            Assert.AreEqual(7, file.Block(4092, 4).Word(0));
            Assert.AreEqual(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(file.Handle));
            Assert.AreEqual("GIO5033", Assert.Throws<GiottoException>(() => file.Block(4000, 100)).Code);
        }

        Assert.IsEmpty(Directory.GetFileSystemEntries(folder.Root));
    }

    private static bool TryPut(RecordRing ring, ReadOnlySpan<byte> record)
    {
        if (!ring.TryReserve(record.Length, out var place))
        {
            return false;
        }

        record.CopyTo(ring.BytesOf(place));
        ring.Commit(place);
        return true;
    }

    private SharedBlock Allocate(int size)
    {
        _file.Allocate(size);
        return _file.Block(0, size);
    }
}
