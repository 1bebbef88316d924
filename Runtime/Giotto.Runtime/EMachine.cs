using System.Collections.Concurrent;
using Giotto.Kernel;
using Giotto.Views;

namespace Giotto;

/// <summary>Runs modules in real time, on threads of its own, once. All of its members are safe to call from any thread.</summary>
public sealed class EMachine : IDisposable
{
    private readonly MachineOptions _options;
    private readonly List<ModuleDefinition> _modules;
    private readonly Exchange _exchange = new();
    private readonly ConcurrentQueue<string> _warnings = new();
    private readonly TaskCompletionSource<Task> _started = new();
    private readonly Lock _lifecycle = new();
    private volatile Machine? _machine;
    private volatile Runner? _runner;

    /// <summary>Prepares to run these modules and all that they import. Nothing is loaded or constructed before <see cref="Start()"/>.</summary>
    /// <param name="modules">Usually <c>GiottoApp.Modules</c>.</param>
    /// <param name="options">The settings, or null for the defaults.</param>
    public EMachine(IEnumerable<ModuleDefinition> modules, MachineOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(modules);
        _options = options ?? new MachineOptions();
        _modules = ModuleSet.Close(modules.Concat(_options.Included));
        Completion = _started.Task.Unwrap();
    }

    /// <summary>
    /// Ends when the run has ended, its trace is flushed and its module classes are disposed.
    /// If a fault ended the run, it holds the <see cref="GiottoException"/>.
    /// </summary>
    public Task Completion { get; }

    /// <summary>What did not end the run but may harm its timing, such as a priority that the system refused.</summary>
    public IReadOnlyList<string> Warnings => [.. _warnings];

    internal bool HasStarted => _runner?.Ready.IsCompleted == true;

    /// <summary>The clock's reading at logical time 0.</summary>
    internal long Origin => Started().Supervisor!.Origin;

    internal Distribution.Node? Node => _machine?.Node;

    /// <summary>Whether a function of the program was still running when the run ended.</summary>
    internal bool HasStuckCode => _runner?.LeftCodeRunning == true;

    /// <summary>Starts the module <typeparamref name="T"/> with all that it imports.</summary>
    /// <exception cref="GiottoException">The program cannot be loaded, or a constructor or an initializer threw.</exception>
    public static EMachine Start<T>(Action<MachineOptions>? configure = null)
        where T : IModule
    {
        var machine = new EMachine([T.Definition], MachineOptions.From(configure));
        machine.Start();
        return machine;
    }

    /// <summary>Loads the modules, prepares code and threads, and returns at time 0. A node returns before it has met the others.</summary>
    /// <exception cref="GiottoException">The program cannot be loaded, or a constructor or an initializer threw.</exception>
    public void Start()
    {
        lock (_lifecycle)
        {
            if (_started.Task.IsCompleted)
            {
                throw new InvalidOperationException("A machine runs only once, and this one was started or stopped before.");
            }

            try
            {
                _machine = Machine.CreateToRun(_modules, _options, isSimulated: false, Warn, _exchange);
            }
            catch (GiottoException error)
            {
                _started.SetResult(Task.FromException(error));
                throw;
            }

            _runner = new Runner(_machine);
            _runner.Start();
            _started.TrySetResult(_runner.Completion);
        }

        _runner.Ready.Wait();
    }

    /// <summary>Asks the run to end after the current instant, and returns at once. Await <see cref="Completion"/> for the end.</summary>
    public void Stop()
    {
        lock (_lifecycle)
        {
            _runner?.Stop();
            _started.TrySetResult(Task.CompletedTask);
        }
    }

    /// <summary>Sets sensors, also before the start. All values of one call reach the same instant, hold from then on, and replace the getters.</summary>
    /// <param name="set">Assigns to the sensors of its argument's <c>Module</c>. It runs at once, on the calling thread.</param>
    public void Feed<T>(Action<ModuleView<T>> set)
        where T : IModule
    {
        ArgumentNullException.ThrowIfNull(set);
        var ports = new FedPorts(_exchange, Has);
        set(new ModuleView<T>(ports));
        ports.Send();
    }

    /// <summary>
    /// A view to keep, through which any thread sets a module's sensors and raises its events, one at a time and also before the start.
    /// Raising allocates nothing. A module's class gets the same by taking a <see cref="ModuleView{T}"/> in its constructor.
    /// </summary>
    public ModuleView<T> Inputs<T>()
        where T : IModule => new(new InputPorts(_exchange, Has));

    /// <summary>Copies the ports and modes of all modules as the last instant left them. It does not hold up a punctual machine.</summary>
    /// <exception cref="InvalidOperationException">The machine has not started, or the caller is part of an instant.</exception>
    public Snapshot<T> Snapshot<T>()
        where T : IModule
    {
        var machine = Started();
        if (_runner!.IsOnMachineThread)
        {
            throw new InvalidOperationException("A getter, setter, guard or listener runs within an instant, and cannot take a snapshot.");
        }

        var (ports, time) = _exchange.Copy(machine, Completion);
        return new Snapshot<T>(ports, time);
    }

    /// <summary>The timing figures so far.</summary>
    /// <exception cref="InvalidOperationException">The machine has not started.</exception>
    public RunStatistics GetStatistics() => Started().Supervisor!.GetStatistics();

    /// <summary>Stops the run and waits for its end. A fault is not thrown here; it stays in <see cref="Completion"/>.</summary>
    public void Dispose()
    {
        Stop();
        if (_runner?.IsOnMachineThread != true)
        {
            Task.WaitAny(Completion);
        }
    }

    private bool Has(string module) => _machine?.Runs(module) ?? _modules.Exists(definition => definition.Name == module);

    private Machine Started() => HasStarted ? _machine! : throw new InvalidOperationException("The machine has not started.");

    private void Warn(string warning)
    {
        const int MostKept = 100;
        if (_warnings.Count < MostKept)
        {
            _warnings.Enqueue(warning);
        }
    }
}
