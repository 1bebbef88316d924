using System.Runtime.CompilerServices;
using Giotto.CompilerServices;

namespace Giotto.Kernel;

/// <summary>
/// The kernel: a logical clock in microseconds, the triggers, and the phases of an instant. It knows no language,
/// and meets real time, traces and other nodes only through its seams. One thread at a time drives it.
/// </summary>
internal sealed class Machine(Surroundings surroundings, EventQueue events)
{
    // A method that is called once is never optimised again, so a long run comes back to its caller now and then.
    private const int InstantsPerCall = 1_000;

    private readonly Dictionary<string, Component> _byName = [];
    private Component[] _components = [];
    private InputSource[] _sources = [];
    private Agenda _agenda = new(0);
    private long _reached;
    private long _endTime = Agenda.Never - 1;
    private int _running = -1;
    private GiottoException? _fault;
    private volatile bool _stopRequested;
    private volatile bool _isOver;

    public Surroundings Surroundings { get; } = surroundings;

    /// <summary>Where any thread raises events.</summary>
    public EventQueue Events { get; } = events;

    public UserCalls Calls { get; } = new();

    public ParameterTable Parameters { get; } = new();

    /// <summary>All that it was loaded from, by name.</summary>
    public IReadOnlyList<ModuleDefinition> Definitions { get; private set; } = [];

    /// <summary>Null in a simulation.</summary>
    public IExecutor? Executor { get; set; }

    /// <summary>Null when nobody observes.</summary>
    public IRowObserver? Observer { get; set; }

    /// <summary>Told, on any thread, when the machine is asked to stop.</summary>
    public Action? Stopping { get; set; }

    /// <summary>The modules that run here, by name.</summary>
    public IReadOnlyList<Component> Components => _components;

    /// <summary>The modules of all nodes. Those of others are loaded, to know their ports, but not linked or run.</summary>
    public IReadOnlyCollection<Component> AllComponents => _byName.Values;

    /// <summary>Whether anyone holds a way to feed it or to raise its events.</summary>
    public bool IsOpen { get; set; }

    /// <summary>In the replay of a whole trace, the time up to which that tells all that came from outside.</summary>
    public long RecordedUntil { get; set; } = -1;

    public bool HasEvents { get; private set; }

    /// <summary>The bytes of the largest port, once the modules are linked.</summary>
    public int LargestValue { get; private set; }

    /// <summary>The stack that a thread needs to call the user's functions, or 0 for the usual one.</summary>
    public int StackSize => LargeStack.SizeFor(LargestValue);

    /// <summary>The time of the current or the last instant.</summary>
    public long Now { get => Untorn.Read(ref field); private set => Untorn.Write(ref field, value); }

    /// <summary>No instant after this time is run.</summary>
    public long EndTime { get => Volatile.Read(ref _endTime); set => Volatile.Write(ref _endTime, value); }

    public long NextTriggerTime => _agenda.EarliestTime;

    /// <summary>The time of the next trigger or event.</summary>
    public long NextTime => Math.Min(_agenda.EarliestTime, NextEventSource()?.NextEventTime ?? Agenda.Never);

    /// <summary>Whether the current instant is the last.</summary>
    public bool StopRequested => _stopRequested;

    /// <summary>Whether no more instants will be run.</summary>
    public bool IsOver { get => _isOver; set => _isOver = value; }

    /// <summary>The first error that ended the run.</summary>
    public GiottoException? Fault => Volatile.Read(ref _fault);

    /// <summary>The code that the driving thread is in, or was in last.</summary>
    public UserFunction? RunningCode => Calls.Running ?? (_running < 0 ? null : _components[_running].RunningCode);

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

    /// <summary>Whether a module is part of the program, and runs here.</summary>
    public bool Runs(string module) => _byName.ContainsKey(module) && Surroundings.IsPlacedHere(module);

    public Component? Find(string name) => _byName.GetValueOrDefault(name);

    /// <summary>The logical time of an event that the calling thread raises now.</summary>
    public long StampOfEvent() => Executor?.StampOfEvent() ?? Math.Max(Now, Untorn.Read(ref _reached));

    public void Emit(TraceKind kind, Port port) => Observer?.Observe(Now, kind, port.Name, port, null);

    public void Emit(TraceKind kind, string name, string? text = null) => Observer?.Observe(Now, kind, name, null, text);

    public bool TryReadRecorded(uint address, bool isMemory, Span<byte> value)
    {
        foreach (var source in _sources)
        {
            if (source.TryRead(address, isMemory, value))
            {
                return true;
            }
        }

        return false;
    }

    public void Warn(string warning) => Surroundings.Warn(warning);

    /// <summary>Lets no further instant begin. Any thread may call it.</summary>
    public void Stop()
    {
        _stopRequested = true;
        Executor?.Wake();
        Stopping?.Invoke();
    }

    /// <summary>Stops with an error. Any thread may call it.</summary>
    public void Fail(GiottoException error)
    {
        Interlocked.CompareExchange(ref _fault, error, null);
        Stop();
    }

    /// <summary>The error for an exception that the driving thread caught.</summary>
    public GiottoException Blame(Exception error) =>
        error as GiottoException ?? RunErrors.Threw(RunningCode ?? new UserFunction(null, "the machine"), Now, error);

    /// <summary>Creates a component for each module, and runs none of the user's code.</summary>
    public void Load(List<ModuleDefinition> modules)
    {
        Definitions = modules;
        List<Component> loaded = [];
        modules.ForEach(module => module.Load(this, loaded));
        loaded.Sort((first, second) => string.CompareOrdinal(first.Name, second.Name));
        foreach (var component in loaded)
        {
            if (!_byName.TryAdd(component.Name, component))
            {
                throw RunErrors.DuplicateModule(component.Name, "a module's instances", "a file of its own");
            }

            if (component.Parent is { } parent)
            {
                Surroundings.PlaceInstance?.Invoke(component.Name, parent);
            }
        }

        Parameters.CheckStartValues();
        _components = [.. _byName.Values.Where(component => Runs(component.Name))];
        _agenda = new Agenda(_components.Length);
        ForEachComponent(component => component.Index = _running);
    }

    /// <summary>Constructs the modules' classes.</summary>
    public void Link()
    {
        ForEachComponent(component => component.Link());
        foreach (var component in AllComponents)
        {
            foreach (var port in component.Ports)
            {
                LargestValue = Math.Max(LargestValue, port?.Size ?? 0);
            }
        }
    }

    /// <summary>Connects the inputs and runs the initializers.</summary>
    /// <param name="sources">The values of a later one win, and the events of an earlier one come first.</param>
    public void Initialize(List<InputSource> sources)
    {
        HasEvents = Array.Exists(_components, component => component.Events.Count > 0);
        if (HasEvents)
        {
            Events.Attach(this);
            sources.Add(Events);
        }

        sources.AddRange(Parameters.All.Count > 0 ? [Parameters] : []);
        _sources = [.. sources];
        ForEachComponent(component => component.Initialize());
    }

    /// <summary>
    /// Sets the initial values and arms the first triggers. Only a node that comes back begins after time 0.
    /// </summary>
    public void Begin(long time = 0)
    {
        Now = time;
        ForEachComponent(component =>
        {
            if (component.Begin())
            {
                _agenda.Add(time, component.Index, component.Index);
            }
        });
        Events.Begin();
    }

    /// <summary>Runs every instant up to and including <paramref name="limit"/>, without waiting.</summary>
    public void RunUntil<TCalls>(long limit)
        where TCalls : struct, IPhaseCalls
    {
        limit = Math.Min(limit, EndTime);
        while (RunSomeInstants<TCalls>(limit))
        {
        }

        Untorn.Write(ref _reached, limit);
    }

    /// <summary>In a simulation, moves on to a time before which no instant is due. Events are stamped with it.</summary>
    public void Reach(long time) => Untorn.Write(ref _reached, Math.Max(_reached, time));

    /// <summary>
    /// Moves to the next instant. An event comes after every trigger of its time, as an instant of its own.
    /// </summary>
    /// <returns>The chain of the due components, for <see cref="Settle"/> and <see cref="RunPhases"/>.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int TakeNext()
    {
        if (HasEvents && NextEventSource() is { } source && source.NextEventTime < _agenda.EarliestTime)
        {
            return TakeEvent(source);
        }

        Now = _agenda.EarliestTime;
        return _agenda.TakeEarliest();
    }

    /// <summary>Lets the inputs act early on what a node must tell the others before this instant.</summary>
    public void Foresee(long time)
    {
        foreach (var source in _sources)
        {
            source.Foresee(time);
        }
    }

    /// <summary>Where a run can be late, lets the due components settle their jobs. No port changes.</summary>
    public void Settle(int first, ISettler settler)
    {
        for (var index = first; index != Agenda.End; index = _agenda.Next[index])
        {
            _components[_running = index].Settle(settler);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RunPhases<TCalls>(int first)
        where TCalls : struct, IPhaseCalls
    {
        foreach (var source in _sources)
        {
            source.ApplyValues(this);
        }

        var components = _components;
        var next = _agenda.Next;
        var hasMiddle = false;
        for (var index = first; index != Agenda.End; index = next[index])
        {
            hasMiddle |= default(TCalls).Terminate(components[_running = index]);
        }

        if (hasMiddle)
        {
            RunMiddlePhases(first);
        }

        // Neighbours in the chain that wait for the same time stay linked, and go back as one.
        var last = first;
        var time = 0L;
        for (var index = first; index != Agenda.End; last = index, index = next[index])
        {
            var wakeTime = default(TCalls).Release(components[_running = index]);
            if (wakeTime != time && index != first)
            {
                _agenda.Add(time, first, last);
                first = index;
            }

            time = wakeTime;
        }

        _agenda.Add(time, first, last);
    }

    private void ForEachComponent(Action<Component> action)
    {
        for (var index = 0; index < _components.Length; index++)
        {
            action(_components[_running = index]);
        }

        _running = -1;
    }

    // Returns whether more are due.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool RunSomeInstants<TCalls>(long limit)
        where TCalls : struct, IPhaseCalls
    {
        for (var count = 0; count < InstantsPerCall; count++)
        {
            if ((HasEvents ? NextTime : _agenda.EarliestTime) > limit || _stopRequested)
            {
                return false;
            }

            var first = TakeNext();
            if (_agenda.Next[first] == Agenda.End && _sources.Length == 0)
            {
                count += RunAlone<TCalls>(first, Math.Min(limit, _agenda.EarliestTime - 1));
            }
            else
            {
                RunPhases<TCalls>(first);
            }
        }

        return true;
    }

    // A component that is due by itself stays out of the agenda until another is due.
    // Returns the further instants that it ran.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int RunAlone<TCalls>(int index, long limit)
        where TCalls : struct, IPhaseCalls
    {
        var component = _components[_running = index];
        for (var count = 0; ; count++)
        {
            if (default(TCalls).Terminate(component))
            {
                RunMiddlePhases(index);
            }

            var wakeTime = default(TCalls).Release(component);
            if (wakeTime > limit || _stopRequested || count == InstantsPerCall)
            {
                _agenda.Add(wakeTime, index, index);
                return count;
            }

            Now = wakeTime;
        }
    }

    private InputSource? NextEventSource()
    {
        InputSource? earliest = null;
        var time = Agenda.Never;
        foreach (var source in _sources)
        {
            if (source.NextEventTime is var next && next < time)
            {
                earliest = source;
                time = next;
            }
        }

        return earliest;
    }

    private int TakeEvent(InputSource source)
    {
        Now = source.NextEventTime;
        var occurrence = source.TakeEvent();
        var owner = occurrence.Owner;
        _agenda.Remove(owner.Accept(occurrence), owner.Index);
        return owner.Index;
    }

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

        var hasSetters = false;
        for (var index = first; index != Agenda.End; index = next[index])
        {
            hasSetters |= _components[_running = index].Switch();
        }

        for (var index = first; hasSetters && index != Agenda.End; index = next[index])
        {
            _components[_running = index].FinishSwitch();
        }
    }
}
