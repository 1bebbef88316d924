using Giotto.Distribution;
using Giotto.RealTime;
using Giotto.Tracing;
using Giotto.Views;

namespace Giotto.Kernel;

// What comes before the first instant and after the last.
internal sealed partial class Machine
{
    /// <summary>Creates a simulation that the caller steps. It runs all modules, wherever a placement would put them.</summary>
    public static Machine Create(IEnumerable<ModuleDefinition> modules, MachineOptions options) => new Machine(options, null, null, null).Open(modules);

    /// <summary>Creates a machine for a <see cref="Runner"/>, as a node if the options say so.</summary>
    public static Machine CreateToRun(
        IEnumerable<ModuleDefinition> modules, MachineOptions options, bool isSimulated, Action<string> warn, Exchange? exchange = null)
    {
        var clock = options.Clock ?? Clock.ForPlatform();
        var node = options.Node.PlacementFile is null ? null : new Node(options.Node, clock, isSimulated, warn);
        return new Machine(options, isSimulated ? null : new Supervisor(options, node?.Clock ?? clock, warn), exchange, node) { Warn = warn }.Open(modules);
    }

    /// <summary>Flushes the trace, then disposes what the machine constructed, except where a task still runs.</summary>
    /// <returns>The first error on the way.</returns>
    public GiottoException? Close()
    {
        IsOver = true;
        var error = Tracer?.Close();
        _outside?.Dispose();
        Array.ForEach(_components, component => component.Close());
        foreach (var component in _components.Reverse().Where(item => item.OwnsFunctions && item.Jobs.All(job => job.State != JobState.Released)))
        {
            component.OwnsFunctions = false;
            try
            {
                Dispose(component.Functions);
            }
            catch (Exception thrown)
            {
                error ??= RunErrors.Threw(component.Name, "Dispose", Now, thrown);
            }
        }

        return error;
    }

    private static void Dispose(object? functions)
    {
        if (functions is IDisposable disposable)
        {
            disposable.Dispose();
        }
        else if (functions is IAsyncDisposable later)
        {
            Task.Run(() => later.DisposeAsync().AsTask()).GetAwaiter().GetResult();
        }
    }

    private Machine Open(IEnumerable<ModuleDefinition> modules)
    {
        try
        {
            Load(ModuleSet.Close(modules.Concat(Options.Included)));
            return this;
        }
        catch
        {
            Close();
            throw;
        }
    }

    // The trace file is opened last, so that a run that cannot start leaves an older one as it was.
    private void Load(List<ModuleDefinition> modules)
    {
        _byName = modules.ToDictionary(module => module.Name, module => module.Load(this));
        _components = [.. modules.Where(module => Runs(module.Name)).Select(module => _byName[module.Name])];
        Node?.Attach(this, _byName.Values);
        _agenda = new Agenda(_components.Length);
        ForEachComponent(component => component.Index = _running);
        ForEachComponent(component => component.Link());
        _timetables = [.. _components.Select(component => component.Timetable)];
        var file = Options.InputsFile is { } inputs ? InputFile.Open(inputs, this) : null;
        var outside = new Outside(this, file, Exchange);
        _outside = file is not null || IsOpen || outside.HasEvents ? outside : null;
        (outside.HasEvents ? Exchange.Events : null)?.Attach(this);
        ForEachComponent(component => component.Initialize());
        if (Options.TraceFile is { } trace)
        {
            Tracer!.Open(trace, Options.InputsFile);
        }
    }
}
