using Giotto.Easm;
using Giotto.Isolation;
using Giotto.Kernel;
using Giotto.Lf;
using Giotto.Views;

namespace Giotto.App;

/// <summary>
/// The modules of an isolated machine, linked in the app's process but never run, and with no object of their classes.
/// Their ports and events give the app the names, types and formats of all that crosses.
/// </summary>
internal sealed class Mirror
{
    private const int LeastRowBytes = 1 << 22;
    private const int MostBytes = 1 << 29;

    /// <exception cref="GiottoException">The program cannot be loaded, or a parameter is wrong.</exception>
    public Mirror(List<ModuleDefinition> modules, MachineOptions options, Mailbox mailbox, Action<string> warn)
    {
        var surroundings = new Surroundings { Supply = _ => null, Warn = warn, IsMirror = true };
        surroundings.Add(new Mailbox());
        surroundings.Add(new CompletionSettings(null, 0));
        surroundings.Add(new LfSettings(null, null));
        Machine = new Machine(surroundings, mailbox.Events);
        Parameters = new ParameterChanges(Machine, mailbox, options);
        StartValues = Parameters.ReadStartValues();
        Machine.Parameters.Begin(StartValues, readRecorded: null);
        Machine.Load(modules);
        Machine.Link();
        Catalog = Catalog.Of(Machine);
        if (Catalog.Events.Count > 0)
        {
            mailbox.Events.Attach(Machine);
        }
    }

    public Machine Machine { get; }

    public ParameterChanges Parameters { get; }

    public List<ParameterSetting> StartValues { get; }

    public Catalog Catalog { get; }

    /// <summary>Adds to a layout the room that these modules need.</summary>
    public RegionLayout Fit(RegionLayout layout, bool isOpen, bool hasRows)
    {
        var largestPort = Machine.Components.SelectMany(component => component.Ports)
            .Max(port => (int?)port?.Memory.Length) ?? 0;
        var largestEvent = Machine.Components.SelectMany(component => component.Events)
            .Max(input => (int?)input.Value.Length);
        return layout with
        {
            Feeds = Limit(FeedWriter.RoomFor(Catalog.InputsOf(Machine).Values)),
            Events = isOpen && largestEvent is { } size ? Limit(InputRelay.RoomFor(size)) : 0,
            Snapshots = isOpen ? Limit(new SnapshotRecord(Machine.Components).Room) : 0,
            Figures = isOpen ? Limit(RunFigures.RoomFor(Machine)) : 0,
            Rows = hasRows ? Limit(Math.Max(LeastRowBytes, 4L * Math.Max(largestPort, largestEvent ?? 0))) : 0,
        };
    }

    // A part has three slots, which one span must reach.
    private static int Limit(long bytes) => bytes <= MostBytes
        ? (int)bytes
        : throw IsolationErrors.CannotIsolate($"its ports take more than {Text.Wording.Number(MostBytes)} bytes");
}
