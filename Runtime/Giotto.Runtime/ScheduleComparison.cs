namespace Giotto;

/// <summary>What about a program's outputs depends on when its scheduled functions complete.</summary>
public enum ScheduleDependence
{
    /// <summary>Every schedule gave the same values at the same times.</summary>
    None,

    /// <summary>Each output had the same values in the same order, but at other times.</summary>
    Times,

    /// <summary>An output had other values, or more or fewer.</summary>
    Values,
}

/// <summary>The result of <see cref="Simulation.CompareSchedules"/>.</summary>
public sealed class ScheduleComparison
{
    private readonly string _description;

    private ScheduleComparison(ScheduleDependence dependence, int? seed, string description)
    {
        Dependence = dependence;
        Seed = seed;
        _description = description;
    }

    /// <summary>The gravest difference that was found.</summary>
    public ScheduleDependence Dependence { get; }

    /// <summary>The first <see cref="MachineOptions.CompletionSeed"/> that shows it, or null if there is none.</summary>
    public int? Seed { get; }

    /// <summary>The seed, and the first row of the trace that differs under it.</summary>
    public override string ToString() => _description;

    /// <param name="schedules">The number of seeds.</param>
    /// <param name="run">Runs the program with a seed or with none, and a listener.</param>
    internal static ScheduleComparison Of(int schedules, Action<int?, Action<TraceEvent>> run)
    {
        ILookup<string, string> Outputs(int? seed)
        {
            List<(string Name, string Row)> rows = [];
            run(
                seed,
                row => rows.AddRange(row.Kind is TraceKind.Actuator or TraceKind.Signal ? [(row.Name, row.ToString())] : []));
            return rows.ToLookup(row => row.Name, row => row.Row);
        }

        var (usual, gravest) = (Outputs(null), new ScheduleComparison(ScheduleDependence.None, null, $"The outputs are the same under {schedules} schedules."));
        for (var seed = 1; seed <= schedules && gravest.Dependence != ScheduleDependence.Values; seed++)
        {
            var seeded = Outputs(seed);
            gravest = Difference(usual, seeded, seed, ScheduleDependence.Values)
                ?? (gravest.Seed is null ? Difference(usual, seeded, seed, ScheduleDependence.Times) : null)
                ?? gravest;
        }

        return gravest;
    }

    private static ScheduleComparison? Difference(
        ILookup<string, string> usual, ILookup<string, string> seeded, int seed, ScheduleDependence kind)
    {
        string? Compared(string? row) => kind == ScheduleDependence.Values ? row?[row.IndexOf(',')..] : row;
        return (
            from name in usual.Concat(seeded).Select(rows => rows.Key).Distinct()
            from pair in usual[name].Append(null).Zip(seeded[name].Append(null))
            where Compared(pair.First) != Compared(pair.Second)
            select new ScheduleComparison(
                kind, seed, $"With the seed {seed}, '{name}' has {pair.Second ?? "no more rows"}, and without one {pair.First ?? "no more rows"}."))
            .FirstOrDefault();
    }
}
