using System.Runtime.InteropServices;
using Giotto.App;
using Giotto.Isolation;
using Giotto.Views;

namespace Giotto.Runtime.Tests.Isolation;

[TestClass]
public sealed class ScribblerTests
{
    private static readonly ModuleDefinition[] Modules =
        [Definition<Echo>(), Definition<Press>(), Definition<Desk>(), Definition<Gantry>()];

    private static readonly Parcel Parcel = new() { Label = "fragile", Count = 2, Tags = ["a", "b"] };

    /// <summary>Each round fills a region of its own with good records, damages them, and has every reader and writer go on.</summary>
    [TestMethod]
    public async Task DamagedMemoryGivesWrongValuesOrItsErrorAndNothingElse()
    {
        using var ended = await new VirtualClock().Options(new Script(), 30).Run<Rig>();
        var figures = RunFigures.Of((ProgramRun)ended.Run!);
        Dictionary<string, int> refusals = [];
        for (var seed = 0; seed < 200; seed++)
        {
            using var parent = new Mirrored(Modules);
            using var child = new Mirrored(Modules);
            var write = Writers(parent, figures);
            var readers = Readers(parent, child);
            write();
            Scribble(parent.File, new Random(seed));
            foreach (var (name, step) in readers.Append(new("writers", write)).Concat(readers))
            {
                try
                {
                    step();
                }
                catch (GiottoException error) when (error.Code is "GIO5033" or "GIO5034")
                {
                    refusals[name] = refusals.GetValueOrDefault(name) + 1;
                }
            }
        }

        Assert.AreEqual("events feeds figures rows snapshots", string.Join(' ', refusals.Keys.Order()));
    }

    // Most of a region is unused, so the damage goes where something was written, and to the words that begin each part.
    private static void Scribble(SharedFile file, Random random)
    {
        var words = MemoryMarshal.Cast<byte, int>(file.Block(0, (int)file.Length).Bytes(0, (int)file.Length));
        List<int> places = [];
        for (var index = 0; index < words.Length; index++)
        {
            places.AddRange(words[index] != 0 || index % (SharedBlock.CacheLine / sizeof(int)) == 0 ? [index] : []);
        }

        int[] telling = [0, -1, 1, 3, 7, 8, 9, 4096, int.MaxValue, int.MinValue, int.MaxValue - 3];
        for (var count = random.Next(1, 60); count > 0; count--)
        {
            ref var word = ref words[places[random.Next(places.Count)]];
            word = random.Next(3) switch
            {
                0 => telling[random.Next(telling.Length)],
                1 => word + random.Next(-8, 9),
                _ => random.Next(int.MinValue, int.MaxValue),
            };
        }
    }

    private static Action Writers(Mirrored mirror, byte[] figures)
    {
        // The bell is never answered, so nothing is sent.
        mirror.Parent.Bell.Ring();
        var relay = new InputRelay(mirror.Parent, mirror.Mirror, mirror.Mailbox, channel: null!);
        var rows = new RowWriter(mirror.Child.Rows, mayWait: () => false);
        var snapshot = new SnapshotRecord(mirror.Machine.Components);
        var inputs = new InputPorts(mirror.Mailbox, _ => true);
        return () =>
        {
            mirror.Parent.Bell.Ring();
            var echo = new ModuleView<Echo>(inputs).Module;
            echo.P = Parcel;
            echo.T = "text";
            new ModuleView<Gantry>(inputs).Module.Reach = 3;
            new ModuleView<Press>(inputs).Module.RaiseStroke(4);
            _ = new ModuleView<Desk>(inputs).Module.Counter.SendChatAsync(1);
            relay.Feed([]);
            relay.ForwardEvents();
            rows.Write(new Row(Audience.Listeners, 5, TraceKind.Sensor, "Echo.p", mirror.Value("Echo.p", Parcel)));
            rows.Write(new Row(Audience.Listeners, 6, TraceKind.Sensor, "Echo.d", mirror.Value("Echo.d", 1.5)));
            rows.Write(new Row(Audience.Listeners, 7, TraceKind.Mode, "Echo", Text: "m"));
            mirror.Child.Snapshots.Publish(snapshot.Write(8, mirror.Child.Snapshots.Room));
            figures.CopyTo(mirror.Child.Figures.Room);
            mirror.Child.Figures.Publish(figures.Length);
        };
    }

    private static Dictionary<string, Action> Readers(Mirrored parent, Mirrored child)
    {
        var feeds = new FeedReader(parent.Child.Feeds, parent.Catalog, child.Machine);
        var events = new EventReceiver(
            parent.Child, parent.Catalog, child.Machine, child.Mailbox, new Reporter(channel: null!));
        var rows = new RowReceiver(
            parent.Machine, new MachineOptions { Listeners = { row => _ = $"{row.ToString()} {row.Value is null}" } });
        var snapshot = new SnapshotRecord(parent.Machine.Components);
        var region = parent.Parent;
        return new()
        {
            ["feeds"] = () => feeds.ApplyValues(child.Machine),
            ["events"] = () =>
            {
                events.RaiseAll();
                _ = child.Machine.Fault is { } fault ? throw fault : 0;
            },
            ["rows"] = () =>
            {
                for (; region.Rows.TryPeek(out var record); region.Rows.Remove())
                {
                    rows.Take(record);
                }
            },
            ["snapshots"] = () => _ = region.Snapshots.TryTake() ? snapshot.Read(region.Snapshots.Current, out _) : null,
            ["figures"] = () => _ = region.Figures.TryTake() ? new RunStatistics(region.Figures.Current).ToString() : null,
        };
    }
}
