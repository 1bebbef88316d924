namespace Giotto.Compiler.Analysis.Chains;

/// <summary>One step of a chain, a task or an actuator, across the modes of its module.</summary>
internal sealed class Link
{
    private readonly Dictionary<TimedMode, TimedActivity> _byMode = [];

    /// <param name="name">That of the task or the actuator.</param>
    /// <param name="activities">Its invocations or updates, of which there is at least one.</param>
    /// <param name="source">The task before it in the chain.</param>
    public Link(string name, IEnumerable<TimedActivity> activities, TimedTask? source)
    {
        Name = name;
        foreach (var activity in activities)
        {
            _byMode[activity.Mode] = activity;
        }

        var first = _byMode.Values.First();
        Module = first.Mode.Module;
        Window = first.Window;
        Gap = FindGap(source);
        HasOneWindow = _byMode.Values.All(activity => activity.Window == Window);
        IsSteadyInModule = HasOneWindow && _byMode.Values
            .SelectMany(SwitchesFrom)
            .All(change => change.Grid % Window.Period == 0 && !change.Cuts(Window));
    }

    public string Name { get; }

    public TimedModule Module { get; }

    /// <summary>That of the first mode that has it.</summary>
    public Window Window { get; }

    public bool HasOneWindow { get; }

    /// <summary>What can keep it from passing data on for any length of time, as a clause, or empty.</summary>
    public string Gap { get; }

    /// <summary>Whether its jobs go on as if there were no switches, while the modes that have it take turns.</summary>
    public bool IsSteadyInModule { get; }

    /// <summary>Whether its jobs also keep their places from time 0, and so relative to other modules.</summary>
    public bool IsSteady => IsSteadyInModule && Module.Grid % Window.Period == 0;

    public bool IsPlain => _byMode.Values.All(activity => activity.Window.IsPlain);

    public bool IsBackground => _byMode.Values.Any(activity => activity is Slot { IsBackground: true });

    public long ShortestLet => _byMode.Values.Min(activity => activity.Window.ShortestLet);

    /// <summary>The longest time from any moment to the end of a job that begins later and is not cancelled.</summary>
    /// <returns>Null if switches can put that off for ever.</returns>
    public long? LongestWait()
    {
        if (FirstEnds() is not { } firstEnds)
        {
            return null;
        }

        // At worst, it has just been released, and a switch takes the place of the next release or cancels that job.
        return _byMode.Values.Max(activity =>
        {
            var window = activity.Window;
            var rests = SwitchesFrom(activity)
                .Select(change => window.LongestLet - (change.LeastRestOf(window) ?? window.LongestLet)
                    + firstEnds[change.Target]);
            return window.LongestSlot + rests.Append(window.LongestLet).Max();
        });
    }

    private IEnumerable<TimedSwitch> SwitchesFrom(TimedActivity activity) =>
        activity.Mode.Switches.Where(change => _byMode.ContainsKey(change.Target));

    private string FindGap(TimedTask? source)
    {
        foreach (var mode in Module.Modes)
        {
            if (!_byMode.TryGetValue(mode, out var activity))
            {
                return $"mode '{mode.Name}' leaves out '{Name}'";
            }

            if (activity.IsGuarded)
            {
                return $"'{Name}' has the guard {activity.Guard}";
            }

            if (source is not null && !activity.Sources.Contains(source))
            {
                return $"in mode '{mode.Name}', '{Name}' does not read '{source.Name}'";
            }
        }

        var overwrite = source?.Module.Switches.FirstOrDefault(change => change.Overwrites.Contains(source));
        return overwrite is null
            ? ""
            : $"a switch in mode '{overwrite.Mode.Name}' assigns an output of '{source!.Name}'";
    }

    // For each mode, the longest time from its entry to the end of a job. A switch before that starts the wait anew.
    private Dictionary<TimedMode, long>? FirstEnds()
    {
        static long OwnEnd(TimedActivity activity) => activity.Window.End(activity.FirstJob);

        var ends = _byMode.Values.ToDictionary(activity => activity.Mode, OwnEnd);
        for (var round = 0; round <= ends.Count; round++)
        {
            var hasGrown = false;
            foreach (var activity in _byMode.Values)
            {
                foreach (var change in SwitchesFrom(activity))
                {
                    if (change.LastBefore(OwnEnd(activity)) + ends[change.Target] is { } end && end > ends[change.Mode])
                    {
                        ends[change.Mode] = end;
                        hasGrown = true;
                    }
                }
            }

            if (!hasGrown)
            {
                return ends;
            }
        }

        return null;
    }
}
