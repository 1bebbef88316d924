using Giotto.App;
using Giotto.CompilerServices;
using Giotto.Kernel;
using Giotto.Tdl;

namespace Giotto.Testing;

/// <summary>A fault for the first release of a task at or after a time: an exception, or else an overrun.</summary>
internal sealed record Injection(string Task, long Time, Exception? Exception, long LateBy);

/// <summary>What <see cref="TestOptions"/> have asked for, and how it gets into a machine.</summary>
internal sealed class TestSetup(MachineOptions options) : ITestSetup
{
    public List<ModuleDefinition> StandIns { get; } = [];

    public List<(Enum Mode, string? Instance)> StartModes { get; } = [];

    public List<Injection> Injections { get; } = [];

    /// <summary>Null unless an overrun is injected.</summary>
    public InjectedOverruns? Overruns { get; private set; }

    public void BeforeLinking(Machine machine, IEnumerable<ModuleDefinition> roots)
    {
        StandIns.ForEach(module => CheckStandIn(machine, module));
        var running = ReachedFrom(roots);

        // A parent's name begins that of its instances, so the parent comes first.
        foreach (var component in machine.Components)
        {
            var hasIdleParent = component.Parent is { } parent && machine.Find(parent)!.IsStandIn;
            component.IsStandIn = hasIdleParent || !running.Contains(component.DefinitionName);
        }
    }

    public void AfterLinking(Machine machine)
    {
        StartModes.ForEach(choice => ChooseStartMode(machine, choice.Mode, choice.Instance));
        var jobs = machine.Components.Where(component => !component.IsStandIn).SelectMany(component => component.Jobs);
        var byName = jobs.ToLookup(job => job.Name);
        foreach (var faults in Injections.GroupBy(injection => injection.Task))
        {
            Inject(machine, [.. faults.OrderBy(injection => injection.Time)], byName.Contains(faults.Key)
                ? [.. byName[faults.Key]]
                : throw TestErrors.NoSuchTask(faults.Key, [.. byName.Select(group => group.Key)]));
        }
    }

    private static void CheckStandIn(Machine machine, ModuleDefinition module)
    {
        if (module is not TdlDefinition)
        {
            throw TestErrors.CannotStandIn(module.Name, "only a TDL module or template can");
        }

        if (!machine.Components.Any(component => component.DefinitionName == module.Name))
        {
            throw TestErrors.CannotStandIn(module.Name, "it is not part of this run");
        }
    }

    private static void ChooseStartMode(Machine machine, Enum mode, string? instance)
    {
        var modules = machine.Components.OfType<TdlModule>()
            .Where(module => (instance ?? module.Name) == module.Name && module.HasMode(mode))
            .ToList();
        if (modules.Count == 0)
        {
            throw TestErrors.CannotStartIn(mode, instance);
        }

        modules.ForEach(module => module.StartMode = Convert.ToInt32(mode, null));
    }

    private static void CheckCanOverrun(List<Job> jobs)
    {
        if (jobs.TrueForAll(job => job is BackgroundJob))
        {
            throw TestErrors.CannotOverrun(jobs[0].Name, "it runs only in the background, and so has no LET");
        }

        if (jobs[0].TimesOut)
        {
            throw TestErrors.CannotOverrun(jobs[0].Name, "for E machine code, set CompletionSeed and LateShare");
        }
    }

    // What only stand-ins import is left out, so that a stand-in also replaces the drivers below it.
    private HashSet<string> ReachedFrom(IEnumerable<ModuleDefinition> roots)
    {
        HashSet<string> reached = [];
        var pending = new Stack<ModuleDefinition>(roots);
        while (pending.TryPop(out var module))
        {
            if (!StandIns.Exists(standIn => standIn.Name == module.Name) && reached.Add(module.Name))
            {
                module.Dependencies.ToList().ForEach(pending.Push);
            }
        }

        return reached;
    }

    private void Inject(Machine machine, List<Injection> faults, List<Job> jobs)
    {
        if (faults.Exists(fault => fault.Exception is null))
        {
            CheckCanOverrun(jobs);
            jobs.ForEach((Overruns ??= new InjectedOverruns(machine, options)).Prepare);
        }

        jobs.ForEach(job => job.BeforeRun = () => Strike(job, faults));
    }

    // A release takes one fault of each kind. Further ones that are due wait for the next release.
    private void Strike(Job job, List<Injection> faults)
    {
        Injection? Take(bool isException)
        {
            var found = faults.Find(fault => fault.Time <= job.ReleaseTime && (fault.Exception is not null) == isException);
            return found is not null && faults.Remove(found) ? found : null;
        }

        if (job is not BackgroundJob && Take(isException: false) is { } overrun)
        {
            Overruns!.Delay(job, overrun.LateBy);
        }

        if (Take(isException: true) is { } fault)
        {
            throw fault.Exception!;
        }
    }
}
