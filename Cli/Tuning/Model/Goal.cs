using Giotto.Compiler.Analysis;
using Giotto.Compiler.Analysis.Chains;

namespace Giotto.Cli.Tuning.Model;

/// <summary>What a chain counts for.</summary>
internal enum Aim
{
    /// <summary>Its reaction up to the last task's outputs is to be short.</summary>
    Outputs,

    /// <summary>Its reaction up to its actuators is to be short.</summary>
    Actuators,

    /// <summary>It only has to keep its budget.</summary>
    Budget,
}

/// <summary>A chain that is tuned.</summary>
internal sealed class Goal
{
    private const int MostModes = 32;

    private readonly List<Route> _toOutputs;
    private readonly List<List<Route>> _toActuators;
    private readonly List<(Route Route, Window[] Windows, int Pivot, long Jobs)> _walks = [];

    /// <param name="id">Its place among all.</param>
    /// <param name="chain">It has no background task.</param>
    /// <param name="aim">What it counts for.</param>
    /// <param name="knobs">Those of the program.</param>
    /// <param name="phasingOf">Finds the best phases of some windows.</param>
    public Goal(int id, Chain chain, Aim aim, KnobSet knobs, Func<Window[], Phasing> phasingOf)
    {
        Route RouteOf(TimedActivity[] way) => new(
            way,
            Array.ConvertAll(way, knobs.Of),
            PartsInPhase(way).Select(part => phasingOf([.. part])).Aggregate((all, part) => all + part));

        Id = id;
        Chain = chain;
        Aim = aim;
        var updates = chain.Tasks[^1].Updates;
        List<TimedActivity> activities = [.. chain.Tasks.SelectMany(task => task.Slots), .. updates];
        Knobs = [.. activities.Select(knobs.Of).Distinct()];
        Knobs.ForEach(knob => knob.Goals.Add(this));

        var ways = activities.Select(activity => activity.Mode).Distinct().Take(MostModes).Select(WayIn).ToList();
        var onward = ways.SelectMany(way => updates
            .Where(update => update.Mode == way[^1].Mode || update.Mode.Module != way[^1].Mode.Module)
            .Select(update => (TimedActivity[])[.. way, update]));
        _toOutputs = [.. Distinct(ways, knobs).Select(RouteOf)];
        _toActuators = [.. Distinct(onward, knobs)
            .Select(RouteOf)
            .GroupBy(route => route.Actuator, (_, routes) => routes.ToList())];
        Routes = [.. _toActuators.SelectMany(routes => routes), .. _toOutputs];
        StepsOfMeasuring = PrepareWalks(activities);
    }

    public int Id { get; }

    public Chain Chain { get; }

    public Aim Aim { get; }

    public List<Knob> Knobs { get; }

    /// <summary>Those that go on to an actuator are first.</summary>
    public List<Route> Routes { get; }

    /// <summary>The routes whose reactions are the ones that count.</summary>
    public IEnumerable<Route> AimedRoutes => Aim == Aim.Actuators ? Routes : _toOutputs;

    public long StepsOfMeasuring { get; }

    public static long StepsOfWalk(long jobs, int windows) => (jobs + 1) * windows;

    /// <summary>The one of its figures that counts.</summary>
    public long Aimed(Figures figures) => Aim == Aim.Actuators ? figures.ToActuators : figures.ToOutputs;

    /// <summary>What the analysis says of it, with the windows that it has now.</summary>
    public Figures Measure()
    {
        if (_walks.Count == 0)
        {
            var chain = new Chain(Chain.Tasks);
            return chain.ToActuators()
                .Aggregate(Figures.Of(chain.Reaction.Max), (all, item) => all.WithActuator(item.Reaction.Max));
        }

        var figures = Figures.Of(Walk(_walks.Count - 1));
        for (var index = 0; index < _walks.Count - 1; index++)
        {
            figures = figures.WithActuator(Walk(index));
        }

        return figures;
    }

    /// <summary>No offsets give less, with the LETs that it has or with its shortest.</summary>
    public Figures Least(bool withShortestLets)
    {
        long Of(List<Route> routes) => routes.Max(route => route.LeastReaction(withShortestLets));

        var toOutputs = Of(_toOutputs);
        return _toActuators.Aggregate(
            Figures.Of(toOutputs), (all, routes) => all.WithActuator(Math.Max(toOutputs, Of(routes))));
    }

    /// <summary>Whether its module's switches can move its jobs against those of other modules.</summary>
    public static bool CanShift(TimedActivity activity) => activity.Mode.Module.Grid % activity.Window.Period != 0;

    private static List<List<Window>> PartsInPhase(TimedActivity[] way)
    {
        List<List<Window>> parts = [[way[0].Window]];
        foreach (var (writer, reader) in way.Zip(way.Skip(1)))
        {
            if (writer.Mode.Module != reader.Mode.Module && (CanShift(writer) || CanShift(reader)))
            {
                parts.Add([]);
            }

            parts[^1].Add(reader.Window);
        }

        return parts;
    }

    private static IEnumerable<TimedActivity[]> Distinct(IEnumerable<TimedActivity[]> ways, KnobSet knobs) => ways
        .DistinctBy(way => $"{string.Join(' ', way.Select(item => knobs.Of(item).Id))} {way[^1].Mode.Module.Name}");

    private TimedActivity[] WayIn(TimedMode mode) =>
        [.. Chain.Tasks.Select(task => task.Slots.Find(slot => slot.Mode == mode) ?? task.Slots[0])];

    // With no switch and no guard, the analysis comes down to one walk for each route, and that is far quicker.
    private long PrepareWalks(List<TimedActivity> activities)
    {
        var isRigid = activities.TrueForAll(item => !item.IsGuarded && item.Mode.Module.Modes.Count == 1);
        var steps = 0L;
        foreach (var route in Routes)
        {
            var windows = Array.ConvertAll(route.Activities, item => item.Window);
            var cycle = Latency.CycleOf(windows);
            isRigid &= cycle is not null;
            steps += StepsOfWalk(cycle?.Jobs ?? 0, windows.Length);
            _walks.Add((route, windows, cycle?.Pivot ?? 0, cycle?.Jobs ?? 0));
        }

        if (isRigid)
        {
            return steps;
        }

        _walks.Clear();
        return steps + (activities.Sum(item => 60 + (60 * item.Mode.Switches.Count)) * (1L + _toActuators.Count));
    }

    private long Walk(int index)
    {
        var (route, windows, pivot, jobs) = _walks[index];
        for (var place = 0; place < windows.Length; place++)
        {
            windows[place] = route.Activities[place].Window;
        }

        return Latency.Walk(windows, pivot, jobs).Max;
    }
}
