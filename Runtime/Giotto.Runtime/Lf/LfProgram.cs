using Giotto.CompilerServices;
using Giotto.Distribution;
using Giotto.Kernel;
using Giotto.Views;

namespace Giotto.Lf;

/// <summary>What LF code talks to. Where one is null, the default applies.</summary>
internal sealed record LfSettings(Device? Device, TextWriter? Output);

/// <summary>
/// An LF module in a machine. All of them have one scheduler, and the first stands for it in the kernel's instants.
/// </summary>
internal sealed class LfProgram(LfDefinition definition, Machine machine) : Component(definition, machine), ISharer
{
    private const int MostShown = 10;

    private readonly List<EventInput> _events = [];
    private ProcessScheduler? _scheduler;
    private EventInput? _cause;
    private long _wakeTime;
    private bool _hasFailed;

    public LfDefinition Definition { get; } = definition;

    public override bool IsLibrary => Definition.Code.IsLibrary;

    /// <summary>
    /// The interrupt lines, which all modules share, and then a send and a receive for each symbol of each exported port.
    /// Generated code knows those ids, so the withdrawals come last.
    /// </summary>
    public override IReadOnlyList<EventInput> Events => _events;

    public override bool ReadsDevice => true;

    public override int Key => Definition.Code.Key;

    public override IEnumerable<string> Qualifiers =>
        [Name, "SYSTEM", .. Definition.Code.Exports.Select(port => $"{Name}.{port.Name}")];

    public override UserFunction RunningCode => _scheduler?.Current?.Code is { } code
        ? new UserFunction(Machine.Find(code.Module.Name), code.Process.Name)
        : new UserFunction(this, "constructor");

    private IEnumerable<LfProgram> All => Machine.Components.OfType<LfProgram>();

    private LfProgram First => field ??= All.First();

    public IEnumerable<SharedValue> FindShares(NodeMap nodes) =>
        Definition.Dependencies.FirstOrDefault(import =>
            nodes.NodeOf(import.Name) is >= 0 and var node && node != nodes.NodeOf(Name)) is { } remote
            ? throw nodes.Refuse(
                remote.Name,
                $"The LF module '{Name}' imports '{remote.Name}' from another node, but a rendezvous takes zero time. "
                + "Put both on one node.")
            : [];

    public override bool Awaits(bool mayBeRaised) => mayBeRaised && _scheduler?.AwaitsHost == true;

    public override void Link()
    {
        if (First == this)
        {
            _scheduler = new ProcessScheduler(All.Select(program => program.Definition), Machine);
            Machine.Surroundings.Get<Mailbox>().HostCalls.Continuations = Machine.Executor is null
                ? TaskCreationOptions.None
                : TaskCreationOptions.RunContinuationsAsynchronously;
        }

        _events.AddRange(Enumerable.Range(0, LfFacts.Lines).Select(line => First == this ? new HostEvent(this, line) : First._events[line]));
        var module = Array.Find(First._scheduler!.Modules, module => module.Name == Name)!;
        foreach (var (port, symbol) in Definition.Code.Exports.SelectMany(port => port.Symbols.Select((_, symbol) => (port, symbol))))
        {
            _events.Add(new HostEvent(First, _events.Count, module, port, symbol, sends: true));
            _events.Add(new HostEvent(First, _events.Count, module, port, symbol, sends: false));
        }

        foreach (var offer in _events.Skip(LfFacts.Lines).Cast<HostEvent>().ToList())
        {
            offer.Withdrawal = new HostWithdrawal(offer, _events.Count);
            _events.Add(offer.Withdrawal);
        }

        Definition.Bind(new LfLinker(this));
    }

    public override void Initialize()
    {
        // Where an inputs file makes the offers, only the file takes them back.
        foreach (var withdrawal in _events.OfType<HostWithdrawal>())
        {
            withdrawal.IsReplayed |= withdrawal.Offer.IsReplayed;
        }

        if (_scheduler is not null)
        {
            var device = Machine.Surroundings.Get<LfSettings>().Device
                ?? All.Select(program => program.Functions).OfType<Device>().FirstOrDefault();
            Machine.IsOpen |= device is not null;
            (_scheduler.Device = device ?? new Device()).Attach(line => Machine.Events.Raise(Name, line, [1]));
        }
    }

    public override bool Begin()
    {
        _scheduler?.Start();
        return _scheduler is not null;
    }

    public override long Accept(EventInput occurrence)
    {
        _cause = occurrence;
        return _wakeTime;
    }

    public override bool Terminate() => false;

    // Processes run last, so that however long they take, no actuator of this instant waits for them.
    public override long Release()
    {
        var cause = _cause;
        _cause = null;
        if (cause is HostWithdrawal withdrawal)
        {
            _scheduler!.TakeBack(withdrawal);
            return _wakeTime;
        }

        _hasFailed = true;
        _scheduler!.Step((HostEvent?)cause);
        _hasFailed = false;
        return _wakeTime = _scheduler.NextTime;
    }

    public override void Close()
    {
        List<string> stuck = _scheduler is null || _hasFailed ? [] : [.. _scheduler.Deadlock];
        if (stuck.Count > 0)
        {
            Machine.Warn($"A deadlock: nothing can move, and {Text.Wording.Number(stuck.Count)} of the processes wait at a place without (*$IDLE*)."
                + string.Concat(stuck.Take(MostShown).Select(line => $"{Environment.NewLine}  {line}")));
        }

        _scheduler?.Close();
    }
}
