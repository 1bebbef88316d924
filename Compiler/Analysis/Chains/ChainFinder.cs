namespace Giotto.Compiler.Analysis.Chains;

/// <summary>
/// Finds the paths from a task that reads a sensor to one that drives an actuator.
/// There can be exponentially many, so it has limits.
/// </summary>
internal sealed class ChainFinder
{
    public const int MostChains = 200;

    private const int MostSteps = 1_000_000;

    public ChainFinder(TimingModel model)
    {
        var tasks = model.Modules.SelectMany(module => module.Tasks).Where(task => task.Slots.Count > 0).ToList();

        // A task on the path is taken out of 'leads' until the search has left it.
        var leads = LeadingToActuators(tasks);
        var path = new Stack<TimedTask>();
        var untried = new Stack<IEnumerator<TimedTask>>([tasks.Where(task => task.Sensors.Count > 0).GetEnumerator()]);
        for (var steps = 0; untried.Count > 0 && Paths.Count <= MostChains && steps < MostSteps; steps++)
        {
            if (!untried.Peek().MoveNext())
            {
                untried.Pop();
                leads.UnionWith(path.Count > 0 ? [path.Pop()] : []);
            }
            else if (untried.Peek().Current is var task && leads.Remove(task))
            {
                path.Push(task);
                untried.Push(task.Readers.GetEnumerator());
                Paths.AddRange(task.Actuators.Count > 0 ? [[.. path.Reverse()]] : []);
            }
        }

        IsComplete = untried.Count == 0;
        Paths = [.. Paths.Take(MostChains)];
    }

    public List<List<TimedTask>> Paths { get; } = [];

    public bool IsComplete { get; }

    private static HashSet<TimedTask> LeadingToActuators(List<TimedTask> tasks)
    {
        var leading = tasks.FindAll(task => task.Actuators.Count > 0);
        var leads = new HashSet<TimedTask>(leading);
        for (var index = 0; index < leading.Count; index++)
        {
            leading.AddRange(leading[index].Slots.SelectMany(slot => slot.Sources).Where(leads.Add));
        }

        return leads;
    }
}
