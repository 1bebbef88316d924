using System.Runtime.CompilerServices;
using Giotto.App;
using Giotto.Kernel;
using Giotto.Testing;
using Giotto.Views;

namespace Giotto;

/// <summary>
/// Runs modules in logical time on the calling thread. Simulations share nothing, so tests can run in parallel.
/// </summary>
public static class Simulation
{
    /// <summary>
    /// Loads the module <typeparamref name="T"/> with all that it imports, and gives the ports their initial values.
    /// No task is released before the first advance, so a sensor that is set now is seen at time 0.
    /// </summary>
    /// <exception cref="GiottoException">The program cannot be loaded, or one of its functions threw.</exception>
    public static Simulation<T> Start<T>(Action<MachineOptions>? configure = null)
        where T : IModule => new(ProgramRun.Step([T.Definition], MachineOptions.From(configure)));

    /// <summary>
    /// Runs a scenario with each scheduled call of E machine code completing at its last
    /// moment, and again under seeded schedules,
    /// and compares the actuators, output ports and output signals of all modules.
    /// </summary>
    /// <param name="scenario">Sets inputs and advances. It is called with a new simulation for each schedule.</param>
    /// <param name="schedules">The seeds are those from 1 to this.</param>
    /// <param name="configure">Sets the options of each simulation.</param>
    /// <exception cref="GiottoException">The program cannot be loaded, or one of its functions threw.</exception>
    public static ScheduleComparison CompareSchedules<T>(
        Action<Simulation<T>> scenario, int schedules = 100, Action<MachineOptions>? configure = null)
        where T : IModule
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(schedules);
        return ScheduleComparison.Of(schedules, (seed, listener) =>
        {
            using var run = Start<T>(
                configure + (options => options.CompletionSeed = seed) + (options => options.Listeners.Add(listener)));
            scenario(run);
        });
    }
}

/// <summary>
/// A simulated run, for one thread at a time. A sensor that is set holds its value, and its getter is no longer called.
/// An event that is raised is handled at once, after the instants of the current time.
/// </summary>
/// <typeparam name="T">The class of the module that the property <c>Module</c> shows.</typeparam>
public sealed class Simulation<T> : ModuleView<T>, IDisposable
    where T : IModule
{
    private readonly ProgramRun _run;
    private readonly Machine _machine;
    private TestBench? _bench;
    private bool _isAdvancing;
    private bool _isDisposed;

    internal Simulation(ProgramRun run)
        : this(run, new LivePorts(run.Machine))
    {
    }

    private Simulation(ProgramRun run, LivePorts ports)
        : base(ports)
    {
        _run = run;
        _machine = run.Machine;
        ports.AfterRaise = () => (_isAdvancing ? null : this)?.Advance(TimeSpan.Zero);
        if (run.Options.TestSetup is TestSetup { Overruns: { } overruns })
        {
            _bench = new TestBench(_machine, () => Now, MoveTo) { Overruns = overruns };
        }
    }

    /// <summary>
    /// Says whether the program has ended the run, and with which exit code. Advancing does nothing after that.
    /// </summary>
    public RunControl Control => _run.Control;

    /// <summary>The logical time.</summary>
    public TimeSpan Now { get; private set; }

    /// <summary>The instance of the module's class that this run calls.</summary>
    public T Functions => (T)_machine.Find(T.Definition.Name)!.Functions!;

    private TestBench Bench => _bench ??= new TestBench(_machine, () => Now, MoveTo);

    /// <summary>Records a value from now on. It is read after each instant.</summary>
    /// <param name="read">As in <c>() => run.Module.Heater</c>. It may compute the value, or read a fake device.</param>
    /// <param name="name">What failed checks call it.</param>
    public History<TValue> Record<TValue>(Func<TValue> read, [CallerArgumentExpression(nameof(read))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(read);
        ArgumentNullException.ThrowIfNull(name);
        return Bench.Record(read, name);
    }

    /// <summary>Lets sensors follow a function of time. It is called now, and before the instants of each later time.</summary>
    /// <param name="set">As in <c>time => run.Module.Temperature = 20 + time.TotalSeconds</c>.</param>
    public void Follow(Action<TimeSpan> set)
    {
        ArgumentNullException.ThrowIfNull(set);
        Bench.Script.Follow(set, Now);
    }

    /// <summary>Lets a sensor follow a list of steps. Each is taken before the instants of its logical time.</summary>
    /// <param name="set">As in <c>value => run.Module.Door = value</c>. It may also raise an event.</param>
    /// <param name="steps">None may be earlier than <see cref="Now"/>.</param>
    public void Follow<TValue>(Action<TValue> set, params (TimeSpan Time, TValue Value)[] steps)
    {
        ArgumentNullException.ThrowIfNull(set);
        ArgumentNullException.ThrowIfNull(steps);
        Array.ForEach(steps, step => ArgumentOutOfRangeException.ThrowIfLessThan(step.Time, Now, nameof(steps)));
        Array.ForEach(steps, step => Bench.Script.AddStep(step.Time, () => set(step.Value)));
        Bench.Script.Apply(Now);
    }

    /// <summary>Runs every instant up to and including <see cref="Now"/> + <paramref name="time"/>.</summary>
    /// <exception cref="ProgramFaultException">A function threw. The run is over and disposed.</exception>
    public void Advance(TimeSpan time)
    {
        var end = EndAfter(time);
        RunUntil(end.Ticks / TimeSpan.TicksPerMicrosecond);
        Now = _machine.IsOver ? Now : end;
    }

    /// <summary>
    /// Runs instant by instant until <paramref name="condition"/> holds, for <paramref name="limit"/> at most.
    /// </summary>
    /// <returns>Whether the condition holds. If so, <see cref="Now"/> is the first time at which it did.</returns>
    /// <exception cref="ProgramFaultException">A function threw. The run is over and disposed.</exception>
    public bool AdvanceUntil(Func<bool> condition, TimeSpan limit)
    {
        ArgumentNullException.ThrowIfNull(condition);
        var end = EndAfter(limit);
        while (!condition())
        {
            var next = _bench?.NextTime ?? _machine.NextTime;
            if (_machine.IsOver || next > Math.Min(end.Ticks / TimeSpan.TicksPerMicrosecond, _machine.EndTime))
            {
                Advance(end - Now);
                return false;
            }

            RunUntil(next);
            MoveTo(_machine.Now);
        }

        return true;
    }

    /// <summary>
    /// Sets the safe values, disposes the module classes that the run constructed, and flushes the trace.
    /// </summary>
    /// <exception cref="GiottoException">The trace could not be written, or a setter or a <c>Dispose</c> threw.</exception>
    public void Dispose()
    {
        _isDisposed = true;
        try
        {
            _bench?.Sample();
        }
        finally
        {
            _run.EndHere();
        }
    }

    private TimeSpan EndAfter(TimeSpan time)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(time, TimeSpan.Zero);
        ObjectDisposedException.ThrowIf(_isDisposed || (_machine.IsOver && _machine.Fault is not null), this);
        return _isAdvancing
            ? throw new InvalidOperationException("A simulation cannot be advanced from within itself, or by two threads at once.")
            : time > TimeSpan.MaxValue - Now ? TimeSpan.MaxValue : Now + time;
    }

    private void MoveTo(long time) => Now = TimeSpan.FromTicks(Math.Max(Now.Ticks, time * TimeSpan.TicksPerMicrosecond));

    private void RunUntil(long time)
    {
        _isAdvancing = true;
        try
        {
            _bench?.RunUntil(time);
            _run.StepUntil(time);
        }
        finally
        {
            _isAdvancing = false;
            Now = _machine.IsOver && _machine.Now > Now.TotalMicroseconds ? TimeSpan.FromMicroseconds(_machine.Now) : Now;
        }
    }
}
