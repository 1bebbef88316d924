using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Lf;

/// <summary>An LF module in a machine. All of them have one scheduler, and the first stands for it in the kernel's instants.</summary>
internal sealed class LfProgram(LfDefinition definition, Machine machine) : Component(definition, machine)
{
    private const int MostShown = 10;

    private readonly List<EventInput> _events = [];
    private ProcessScheduler? _scheduler;
    private HostEvent? _cause;
    private long _wakeTime;
    private bool _hasFailed;

    public LfDefinition Definition { get; } = definition;

    public override bool IsLibrary => Definition.Code.IsLibrary;

    public override IReadOnlyList<Port?> Ports => [];

    public override IReadOnlyList<Job> Jobs => [];

    public override IEnumerable<(Job Job, long Let)> Lets => [];

    /// <summary>The interrupt lines, which all modules share, and then a send and a receive for each symbol of each exported port.</summary>
    public override IReadOnlyList<EventInput> Events => _events;

    public override int Key => Definition.Code.Key;

    public override IEnumerable<string> Qualifiers => [Name, "SYSTEM", .. Definition.Code.Exports.Select(port => $"{Name}.{port.Name}")];

    public override string RunningModule => _scheduler?.Current?.Code.Module.Name ?? Name;

    public override string RunningFunction => _scheduler?.Current?.Code.Process.Name ?? "constructor";

    private IEnumerable<LfProgram> All => Machine.Components.OfType<LfProgram>();

    private LfProgram First => field ??= All.First();

    public override bool Awaits(bool mayBeRaised) => mayBeRaised && _scheduler?.AwaitsHost == true;

    public override void Link()
    {
        if (First == this)
        {
            _scheduler = new ProcessScheduler(All.Select(program => program.Definition), Machine);
            Machine.Exchange.HostCalls.Continuations = Machine.Supervisor is null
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

        Definition.Bind(new LfLinker(this));
    }

    public override void Initialize()
    {
        if (_scheduler is not null)
        {
            var device = Machine.Options.Device ?? All.Select(program => program.Functions).OfType<Device>().FirstOrDefault();
            Machine.IsOpen |= device is not null;
            (_scheduler.Device = device ?? new Device()).Attach(line => Machine.Exchange.Events.Raise(Name, line, [1]));
        }
    }

    public override bool Begin()
    {
        _scheduler?.Start();
        return _scheduler is not null;
    }

    public override long Accept(EventInput occurrence)
    {
        _cause = (HostEvent)occurrence;
        return _wakeTime;
    }

    public override bool Terminate() => false;

    // Processes run last, so that however long they take, no actuator of this instant waits for them.
    public override long Release()
    {
        (var cause, _cause, _hasFailed) = (_cause, null, true);
        _scheduler!.Step(cause);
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
