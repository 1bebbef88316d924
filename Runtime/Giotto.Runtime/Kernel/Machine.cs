using System.Runtime.CompilerServices;
using Giotto.Distribution;
using Giotto.RealTime;
using Giotto.Tracing;
using Giotto.Views;

namespace Giotto.Kernel;

/// <summary>
/// The kernel: a logical clock in microseconds, the triggers, and the phases of an instant. It knows no language and no
/// real time. One thread at a time drives it.
/// </summary>
internal sealed partial class Machine
{
    private Component[] _components = [];
    private Dictionary<string, Component> _byName = [];
    private Timetable?[] _timetables = [];
    private Agenda _agenda = new(0);
    private Outside? _outside;
    private long _reached;
    private long _endTime;
    private int _running;
    private volatile bool _stopRequested;
    private volatile bool _isOver;

    private Machine(MachineOptions options, Supervisor? supervisor, Exchange? exchange, Node? node)
    {
        Node = node;
        (Options, Supervisor, Exchange, IsOpen) = (options, supervisor, exchange ?? new Exchange(), exchange is not null);
        Tracer = options.Listeners.Count > 0 || options.TraceFile is not null ? new Tracer(this, options.Listeners) : null;
        EndTime = options.Duration is { } duration ? duration.Ticks / TimeSpan.TicksPerMicrosecond : Agenda.Never - 1;
    }

    public MachineOptions Options { get; }

    /// <summary>Runs the jobs in real time. In a simulation it is null, and a job runs where it is released.</summary>
    public Supervisor? Supervisor { get; }

    public Exchange Exchange { get; }

    /// <summary>Takes what does not end the run, but should be known.</summary>
    public Action<string> Warn { get; private init; } = _ => { };

    /// <summary>Null unless the machine is part of a distributed system.</summary>
    public Node? Node { get; }

    /// <summary>The modules of other nodes. They are loaded, to know their ports, but not linked or run.</summary>
    public IEnumerable<Component> RemoteComponents => _byName.Values.Where(component => !Runs(component.Name));

    /// <summary>Whether anyone holds a way to feed it or to raise its events.</summary>
    public bool IsOpen { get; set; }

    /// <summary>Whether no more instants will be run.</summary>
    public bool IsOver { get => _isOver; set => _isOver = value; }

    public bool HasEvents => _outside?.HasEvents == true;

    /// <summary>Whether an event could still make something happen.</summary>
    public bool AwaitsEvents
    {
        get
        {
            foreach (var component in _components)
            {
                if (component.Awaits(IsOpen))
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>Null when nobody observes.</summary>
    public Tracer? Tracer { get; }

    public IReadOnlyList<Component> Components => _components;

    /// <summary>The time of the current or the last instant.</summary>
    public long Now { get; private set; }

    /// <summary>No instant after this time is run.</summary>
    public long EndTime { get => Volatile.Read(ref _endTime); set => Volatile.Write(ref _endTime, value); }

    public long NextTriggerTime => _agenda.EarliestTime;

    /// <summary>The time of the next trigger or event.</summary>
    public long NextTime => Math.Min(_agenda.EarliestTime, _outside?.NextEventTime ?? Agenda.Never);

    public bool StopRequested { get => _stopRequested; set => _stopRequested = value; }

    /// <summary>The user's function that the driving thread called last.</summary>
    public string RunningFunction => _components.Length == 0
        ? "a listener"
        : $"function '{_components[_running].RunningFunction}' of module '{_components[_running].RunningModule}'";

    /// <summary>Whether a module is part of the program, and runs here.</summary>
    public bool Runs(string module) => _byName.ContainsKey(module) && Node?.Runs(module) != false;

    public Component? Find(string name) => _byName.GetValueOrDefault(name);

    /// <summary>The logical time of an event that the calling thread raises now.</summary>
    public long StampOfEvent() => Supervisor?.StampOfEvent() ?? Math.Max(Now, _reached);

    /// <summary>Sets the initial values and arms the first triggers. Only a node that comes back begins after time 0.</summary>
    public void Begin(long time = 0) => ForEachComponent(component =>
    {
        Now = time;
        if (component.Begin())
        {
            _agenda.Add(time, _running, _running);
        }
    });

    /// <summary>Runs every instant up to and including <paramref name="limit"/>, without waiting.</summary>
    public void RunUntil(long limit)
    {
        limit = Math.Min(limit, EndTime);
        try
        {
            RunInstants(limit);
            _reached = limit;
        }
        catch (Exception error) when (error is not GiottoException)
        {
            throw Blame(error);
        }
    }

    /// <summary>Moves to the next instant, and lets the due components settle their jobs. No port changes.</summary>
    /// <returns>What to pass to <see cref="Run"/>.</returns>
    public int Collect()
    {
        var first = TakeNext();
        for (var index = first; index != Agenda.End; index = _agenda.Next[index])
        {
            _components[index].Collect();
        }

        return first;
    }

    public void Run(int first)
    {
        try
        {
            RunPhases(first);
        }
        catch (Exception error) when (error is not GiottoException)
        {
            throw Blame(error);
        }
    }

    private void ForEachComponent(Action<Component> action)
    {
        try
        {
            for (var index = 0; index < _components.Length; index++)
            {
                action(_components[_running = index]);
            }
        }
        catch (Exception error) when (error is not GiottoException)
        {
            throw Blame(error);
        }
    }

    private ProgramFaultException Blame(Exception error) =>
        RunErrors.Threw(_components[_running].RunningModule, _components[_running].RunningFunction, Now, error);

    // Apart from the handler around it, which would keep its variables out of registers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void RunInstants(long limit)
    {
        for (var hasEvents = HasEvents; (hasEvents ? NextTime : _agenda.EarliestTime) <= limit && !_stopRequested;)
        {
            RunPhases(hasEvents ? TakeNext() : TakeInstant());
        }
    }

    /// <summary>Moves to the next instant. An event comes after every trigger of its time, and each is an instant of its own.</summary>
    /// <returns>What to pass to <see cref="Run"/>.</returns>
    public int TakeNext()
    {
        if (_outside?.NextEventTime is not { } time || time >= _agenda.EarliestTime)
        {
            return TakeInstant();
        }

        Now = time;
        var occurrence = _outside.TakeEvent();
        _agenda.Remove(occurrence.Owner.Accept(occurrence), occurrence.Owner.Index);
        return occurrence.Owner.Index;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TakeInstant()
    {
        Now = _agenda.EarliestTime;
        return _agenda.TakeEarliest();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RunPhases(int first)
    {
        var (timetables, next) = (_timetables, _agenda.Next);
        _outside?.ApplySensors();
        var hasMiddle = false;
        for (var index = first; index != Agenda.End; index = next[index])
        {
            hasMiddle |= timetables[index] is { } timetable ? timetable.Terminate() : _components[index].Terminate();
        }

        if (hasMiddle)
        {
            RunMiddlePhases(first);
        }

        // Neighbours in the chain that wait for the same time stay linked, and go back as one.
        var (start, last, time) = (first, first, Release(first));
        for (var index = next[first]; index != Agenda.End; last = index, index = next[index])
        {
            var wake = Release(index);
            if (wake != time)
            {
                _agenda.Add(time, start, last);
                (start, time) = (index, wake);
            }
        }

        _agenda.Add(time, start, last);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Release(int index) => _timetables[_running = index] is { } timetable ? timetable.Release(Now) : _components[index].Release();

    private void RunMiddlePhases(int first)
    {
        var next = _agenda.Next;
        for (var index = first; index != Agenda.End; index = next[index])
        {
            _components[_running = index].Update();
        }

        for (var index = first; index != Agenda.End; index = next[index])
        {
            _components[_running = index].Actuate();
        }

        for (var index = first; index != Agenda.End; index = next[index])
        {
            _components[_running = index].Switch();
        }
    }
}
