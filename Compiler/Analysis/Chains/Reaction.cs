namespace Giotto.Compiler.Analysis.Chains;

/// <summary>The reaction times of links that each read the one before, over all sequences of their modes.</summary>
/// <param name="Max">Null if there is no bound.</param>
/// <param name="Min">The least.</param>
/// <param name="Caveat">Why the figures are only bounds, or why one is missing. Empty if they are exact.</param>
internal sealed record Reaction(long? Max, long Min, string Caveat)
{
    public bool IsExact => Caveat.Length == 0;

    /// <summary>What can keep the chain from reacting at all, as a clause. The figures leave that out.</summary>
    public string Gap { get; init; } = "";

    public static Reaction Of(IReadOnlyList<Link> links)
    {
        var shortest = links.Sum(link => link.ShortestLet);
        if (WhyEndless(links) is { } reason)
        {
            return new Reaction(null, shortest, $"no guarantee, since {reason}") { Gap = reason };
        }

        var gap = links.Select(link => link.Gap).FirstOrDefault(text => text.Length > 0) ?? "";
        var doubt = gap.Length > 0 ? $"while modes and guards run the whole chain: {gap}"
            : !links.All(link => link.HasOneWindow) ? "since modes change its rates"
            : !links.All(link => link.IsSteady) ? "since switches shift or cancel its jobs"
            : null;
        if (doubt is null && Latency.Of(links.Select(link => link.Window)) is { } exact)
        {
            return new Reaction(exact.Max, exact.Min, "");
        }

        // Offsets are chosen so that one job ends where the next begins, which a sum over single links would ignore.
        var parts = links.All(link => link.IsPlain) ? links.Select(Alone) : Stretches(links).Select(Together);
        var bound = Sum(parts);
        doubt ??= "since its rates repeat too seldom";
        return new Reaction(bound.Max, bound.Min, $"bound, {doubt}") { Gap = gap };
    }

    private static string? WhyEndless(IReadOnlyList<Link> links) => links
        .Select(link => link.IsBackground ? $"'{link.Name}' runs in the background"
            : link.LongestWait() is null ? $"switches can come before '{link.Name}' has its turn, again and again"
            : null)
        .FirstOrDefault(reason => reason is not null);

    private static Latency Sum(IEnumerable<Latency> parts) => parts.Aggregate((sum, part) => sum + part);

    private static Latency Alone(Link link) => new(link.LongestWait()!.Value, link.ShortestLet);

    private static Latency Together(List<Link> stretch) =>
        (stretch.Count > 1 ? Latency.Of(stretch.Select(link => link.Window)) : null) ?? Sum(stretch.Select(Alone));

    /// <summary>Cuts a chain wherever the phase of a link is not known relative to those before it.</summary>
    private static List<List<Link>> Stretches(IReadOnlyList<Link> links)
    {
        List<List<Link>> stretches = [];
        var shareTimeZero = false;
        var shareModule = false;
        foreach (var link in links)
        {
            shareTimeZero &= link.IsSteady;
            shareModule = shareModule && link.IsSteadyInModule && link.Module == stretches[^1][0].Module;
            if (!shareTimeZero && !shareModule)
            {
                stretches.Add([]);
                shareTimeZero = link.IsSteady;
                shareModule = link.IsSteadyInModule;
            }

            stretches[^1].Add(link);
        }

        return stretches;
    }
}
