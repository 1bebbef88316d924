using Giotto.Compiler.XGiotto.Checking;

namespace Giotto.Compiler.XGiotto.Analysis;

/// <summary>Instances whose order among each other is open, so that none counts as finished before all are.</summary>
/// <param name="Rank">Their pool. The lowest runs first.</param>
/// <param name="Members">The release of each.</param>
/// <param name="Left">The microseconds that they still need together.</param>
/// <param name="IsFresh">Whether an event has released them since the last tick.</param>
internal sealed record Batch(int Rank, IReadOnlyList<Release> Members, long Left, bool IsFresh);

/// <summary>The instances that the dispatcher holds between their release and their termination.</summary>
/// <param name="Batches">Those with work left, in the order in which they run.</param>
/// <param name="Finished">The ids of the releases of the others, in rising order.</param>
internal sealed record RunQueue(IReadOnlyList<Batch> Batches, IReadOnlyList<int> Finished)
{
    public static RunQueue Empty { get; } = new([], []);

    /// <summary>Puts a batch behind all of its pool, or if that has several queues, among them.</summary>
    public RunQueue With(Batch batch, bool hasOneQueue)
    {
        var mixed = hasOneQueue ? null : Batches.FirstOrDefault(item => item.Rank == batch.Rank);
        var added = mixed is null ? batch : batch with
        {
            Members = [.. mixed.Members.Concat(batch.Members).OrderBy(release => release.Id)],
            Left = mixed.Left + batch.Left,
            IsFresh = mixed.IsFresh || batch.IsFresh,
        };
        var others = Batches.Where(item => !ReferenceEquals(item, mixed));
        return this with { Batches = [.. others.Append(added).OrderBy(item => item.Rank)] };
    }

    /// <summary>The batch of the oldest instance of a release, or null if that has finished.</summary>
    public Batch? BatchOf(Release release) => Finished.Contains(release.Id)
        ? null
        : Batches.First(batch => batch.Members.Any(member => member.Id == release.Id));

    /// <summary>Takes out the oldest instance of a release, which may have needed less than its wcet.</summary>
    public RunQueue Without(Release release, Func<Release, long> wcetOf)
    {
        if (BatchOf(release) is not { } batch)
        {
            List<int> finished = [.. Finished];
            finished.Remove(release.Id);
            return this with { Finished = finished };
        }

        List<Release> members = [.. batch.Members];
        members.RemoveAt(members.FindIndex(member => member.Id == release.Id));
        var rest = batch with { Members = members, Left = Math.Min(batch.Left, members.Sum(wcetOf)) };
        return WithBatches(Batches.Select(item => ReferenceEquals(item, batch) ? rest : item));
    }

    /// <summary>The queue at the next tick.</summary>
    /// <param name="time">What a core has for tasks until then.</param>
    /// <param name="haveOwnCores">Whether each batch gets all of that.</param>
    /// <param name="eventsCameLate">Whether the fresh batches were released only just before that tick.</param>
    public RunQueue After(long time, bool haveOwnCores, bool eventsCameLate)
    {
        List<Batch> batches = [];
        foreach (var batch in Batches)
        {
            var share = batch.IsFresh && eventsCameLate ? 0 : Math.Min(time, batch.Left);
            batches.Add(batch with { Left = batch.Left - share, IsFresh = false });
            time -= haveOwnCores ? 0 : share;
        }

        return WithBatches(batches);
    }

    public void Encode(List<int> numbers)
    {
        numbers.AddRange([Batches.Count, Finished.Count, .. Finished]);
        foreach (var batch in Batches)
        {
            numbers.AddRange([(int)batch.Left, (int)(batch.Left >> 32), batch.IsFresh ? 1 : 0, batch.Members.Count]);
            numbers.AddRange(batch.Members.Select(release => release.Id));
        }
    }

    private RunQueue WithBatches(IEnumerable<Batch> batches)
    {
        var byWork = batches.ToLookup(batch => batch.Left > 0);
        var finished = byWork[false].SelectMany(batch => batch.Members).Select(release => release.Id);
        return new RunQueue([.. byWork[true]], [.. Finished.Concat(finished).OrderBy(id => id)]);
    }
}
