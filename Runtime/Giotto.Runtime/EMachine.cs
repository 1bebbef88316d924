using System.Collections.Concurrent;
using Giotto.App;
using Giotto.Kernel;
using Giotto.Views;

namespace Giotto;

/// <summary>
/// Runs modules in real time, once, on threads of its own or in a child process (<see cref="MachineOptions.Isolated"/>).
/// All of its members are safe to call from any thread.
/// </summary>
public sealed class EMachine : IDisposable
{
    private readonly MachineOptions _options;
    private readonly List<ModuleDefinition> _modules;
    private readonly Mailbox _mailbox = new();
    private readonly ConcurrentQueue<string> _warnings = new();
    private readonly TaskCompletionSource<Task> _begun = new();
    private readonly Lock _beginning = new();
    private volatile IRun? _run;
    private volatile ProcessGuard? _guard;

    /// <summary>
    /// Prepares to run these modules and all that they import.
    /// Nothing is loaded or constructed before <see cref="Start()"/>.
    /// </summary>
    /// <param name="modules">Usually <c>GiottoApp.Modules</c>.</param>
    /// <param name="options">The settings, or null for the defaults.</param>
    public EMachine(IEnumerable<ModuleDefinition> modules, MachineOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(modules);
        _options = options ?? new MachineOptions();
        _modules = ModuleSet.Close(modules.Concat(_options.Included));
        Completion = _begun.Task.Unwrap();
    }

    /// <summary>
    /// Ends when the run has ended, its safe values are set, its module classes are disposed and its trace is flushed.
    /// If a fault ended the run, it holds the <see cref="GiottoException"/>.
    /// </summary>
    public Task Completion { get; }

    /// <summary>What did not end the run but may harm its timing, such as a priority that the system refused.</summary>
    public IReadOnlyList<string> Warnings => [.. _warnings];

    /// <summary>
    /// What the program gave to <c>Environment.Exit</c> or
    /// <see cref="RunControl.End"/>, or else 1 after a fault, or else 0.
    /// </summary>
    public int ExitCode =>
        _run?.RequestedExitCode is { } code and not 0 ? code : Completion.IsFaulted ? ConsoleRun.Fault : ConsoleRun.Success;

    /// <summary>The id of the child process of an isolated machine, once that is started, or else null.</summary>
    public int? ChildProcessId => (_run as IsolatedRun)?.ProcessId;

    /// <summary>Null until it is started or stopped.</summary>
    internal IRun? Run => _run;

    internal bool HasStarted => _run?.HasStarted == true;

    /// <summary>The clock's reading at logical time 0.</summary>
    internal long Origin => _run is ProgramRun run ? run.Executor!.Timekeeper.Origin : GetStatistics().Origin;

    internal Distribution.Node? Node => (_run as ProgramRun)?.Node;

    internal bool WasSignaled => _guard?.WasSignaled == true;

    /// <summary>Whether the process ends as soon as the run has, without returning through Main.</summary>
    internal bool IsProcessEnding => _run?.IsProcessExiting == true || _guard?.HasCrashed == true;

    /// <summary>Starts the module <typeparamref name="T"/> with all that it imports.</summary>
    /// <exception cref="GiottoException">
    /// The program cannot be loaded, or a constructor or an initializer threw.
    /// </exception>
    public static EMachine Start<T>(Action<MachineOptions>? configure = null)
        where T : IModule
    {
        var machine = new EMachine([T.Definition], MachineOptions.From(configure));
        machine.Start();
        return machine;
    }

    /// <summary>
    /// Loads the modules, prepares code and threads, and returns at time 0.
    /// A node returns before it has met the others.
    /// </summary>
    /// <exception cref="GiottoException">
    /// The program cannot be loaded, or a constructor or an initializer threw.
    /// </exception>
    public void Start() => Start(SignalResponse.PassOn);

    /// <summary>
    /// Asks the run to end after the current instant, and returns at once. Await <see cref="Completion"/> for the end.
    /// </summary>
    public void Stop() => (TryBegin() ?? _run!).RequestEnd();

    /// <summary>
    /// Sets sensors and parameters, also before the start.
    /// All values of one call reach the same instant, hold from then on, and replace the getters.
    /// </summary>
    /// <param name="set">
    /// Assigns to the sensors of its argument's <c>Module</c>. It runs at once, on the calling thread.
    /// </param>
    public void Feed<T>(Action<ModuleView<T>> set)
        where T : IModule
    {
        ArgumentNullException.ThrowIfNull(set);
        var ports = new FedPorts(_mailbox, Has);
        set(new ModuleView<T>(ports));
        ports.Send();
    }

    /// <summary>Sets a TDL parameter by its name, from the next instant on, or before the start for the start.</summary>
    /// <param name="name">The module or instance and the parameter, as in <c>Rover.left.kp</c>.</param>
    /// <param name="value">A number, a truth value, a text, a member of an enum or a <see cref="TimeSpan"/>.</param>
    /// <exception cref="GiottoException">The name or the value is wrong. The old value stays.</exception>
    /// <exception cref="InvalidOperationException">The machine is starting, or could not start.</exception>
    public void SetParameter(string name, object value)
    {
        var setting = ParameterSetting.Of(name, value);
        lock (_beginning)
        {
            if (_run is null)
            {
                _options.Parameters.Add(setting);
                return;
            }
        }

        Started().SetParameter(setting);
    }

    /// <summary>
    /// A view to keep, through which any thread sets a module's sensors and raises its
    /// events, one at a time and also before the start.
    /// Raising allocates nothing.
    /// A module's class gets the same by taking a <see cref="ModuleView{T}"/> in its constructor.
    /// </summary>
    public ModuleView<T> Inputs<T>()
        where T : IModule => new(new InputPorts(_mailbox, Has));

    /// <summary>
    /// Copies the ports and modes of all modules as the last instant left them. It does not hold up a punctual machine.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// The machine has not started, or the caller is part of an instant.
    /// </exception>
    public Snapshot<T> Snapshot<T>()
        where T : IModule
    {
        var (ports, time) = Started().TakeSnapshot();
        return new Snapshot<T>(ports, time);
    }

    /// <summary>The timing figures so far. Those of an isolated machine are up to 50 ms old until it ends.</summary>
    /// <exception cref="InvalidOperationException">The machine has not started.</exception>
    public RunStatistics GetStatistics() => Started().GetStatistics();

    /// <summary>
    /// Stops the run and waits for its end. A fault is not thrown here; it stays in <see cref="Completion"/>.
    /// </summary>
    public void Dispose()
    {
        Stop();
        if (!_run!.IsCurrentThread)
        {
            Task.WaitAny(Completion);
        }
    }

    /// <param name="signals">What to do about signals.</param>
    /// <param name="reported">Ends when the process may, if that is later than the run's end.</param>
    internal void Start(SignalResponse signals, Task? reported = null)
    {
        var run = TryBegin()
            ?? throw new InvalidOperationException("A machine runs only once, and this one was started or stopped before.");
        var done = reported ?? run.Completion;
        var guard = _guard = new ProcessGuard([run], _options.EndsOnSignals ? signals : SignalResponse.None, done);
        done.ContinueWith(_ => guard.Dispose(), TaskScheduler.Default);
        if (run.Load())
        {
            run.Start();
            run.Ready.Wait();
        }
        else
        {
            Completion.GetAwaiter().GetResult();
        }
    }

    // The options are read now, and not in the constructor. Returns null if there is a run already.
    private IRun? TryBegin()
    {
        lock (_beginning)
        {
            if (_run is not null)
            {
                return null;
            }

            _run = _options.Isolated
                ? new IsolatedRun(_modules, _options, RunKind.RealTime, Warn, _mailbox)
                : new ProgramRun(_modules, _options, RunKind.RealTime, Warn, _mailbox);
            _begun.SetResult(_run.Completion);
            return _run;
        }
    }

    private bool Has(string module) =>
        _run?.Runs(module)
        ?? _modules.Exists(definition => $"{module}.".StartsWith($"{definition.Name}.", StringComparison.Ordinal));

    private IRun Started() =>
        HasStarted ? _run! : throw new InvalidOperationException("The machine has not started.");

    private void Warn(string warning)
    {
        const int MostKept = 100;
        if (_warnings.Count < MostKept)
        {
            _warnings.Enqueue(warning);
        }
    }
}
