namespace Giotto.Cli.Diff;

/// <summary>A row that has been read past.</summary>
internal sealed record KeptRow(string Path, long Line, string Value);

/// <summary>A row that has another value in the two traces, or that one of them lacks.</summary>
internal sealed record Difference(long Time, string Kind, string Name, KeptRow? A, KeptRow? B);

/// <summary>How often the rows of one name differ, and when they first do.</summary>
internal sealed class NameTally(long first)
{
    public long First { get; } = first;

    public long Changed { get; set; }

    public long OnlyInA { get; set; }

    public long OnlyInB { get; set; }
}

/// <summary>The first differences, and a count of all. It grows with the names, and not with the rows.</summary>
internal sealed class Differences
{
    private const int Shown = 10;

    public List<Difference> First { get; } = [];

    public Dictionary<string, NameTally> ByName { get; } = [];

    public long Count { get; private set; }

    public void Add(Difference difference)
    {
        if (Count++ < Shown)
        {
            First.Add(difference);
        }

        if (!ByName.TryGetValue(difference.Name, out var tally))
        {
            ByName[difference.Name] = tally = new NameTally(difference.Time);
        }

        tally.Changed += difference is { A: not null, B: not null } ? 1 : 0;
        tally.OnlyInA += difference.B is null ? 1 : 0;
        tally.OnlyInB += difference.A is null ? 1 : 0;
    }
}
