using static Giotto.Arithmetic;

namespace Giotto.Compiler.Analysis;

/// <summary>The latencies of tasks that each read the one before. <paramref name="Caveat"/> says why they are only bounds, or is empty.</summary>
internal sealed record Chain(IReadOnlyList<TimedTask> Tasks, long MaxReaction, long MinReaction, string Caveat)
{
    private const long MostSteps = 50_000_000;

    public long? Budget { get; init; }

    /// <summary>A change just after one sample shows when that sample's result is replaced, so the two maxima are one.</summary>
    public long MaxDataAge => MaxReaction;

    public string Name => string.Join(" -> ", Tasks.Select(task => task.Name));

    public static Chain Of(IReadOnlyList<TimedTask> tasks)
    {
        bool IsAlwaysLinked(int index) => tasks[index].Slots.Count == tasks[index].Module.Modes.Count
            && tasks[index].Slots.TrueForAll(slot => !slot.IsGuarded && (index == 0 || slot.Sources.Contains(tasks[index - 1])));

        long[] lets = [.. tasks.Select(task => task.Slots.Max(slot => slot.Let))];
        var least = tasks.Sum(task => task.Slots.Min(slot => slot.Let));
        var caveat = !Enumerable.Range(0, tasks.Count).All(IsAlwaysLinked) ? "bound, while modes and guards run the whole chain"
            : least != lets.Sum() ? "bound, since modes change its rates"
            : Multiple(lets) is not { } cycle || cycle / lets.Max() > MostSteps / lets.Length ? "bound, since its rates repeat too seldom"
            : "";

        // At worst, each task is released just before its input changes.
        return caveat.Length == 0 ? Exact(tasks, lets) : new Chain(tasks, 2 * lets.Sum(), least, caveat);
    }

    // All data passes through a job of the slowest task, so it is enough to look back and ahead from each of those in one cycle.
    private static Chain Exact(IReadOnlyList<TimedTask> tasks, long[] lets)
    {
        var (pivot, cycle) = (Array.IndexOf(lets, lets.Max()), Multiple(lets)!.Value);
        long Sampled(long release)
        {
            for (var index = pivot - 1; index >= 0; index--)
            {
                release = RoundDown(release, lets[index]) - lets[index];
            }

            return release;
        }

        long Shown(long time)
        {
            for (var index = pivot; index < lets.Length; index++)
            {
                time = RoundUp(time, lets[index]) + lets[index];
            }

            return time;
        }

        var (most, least, earlier) = (0L, long.MaxValue, Sampled(-lets[pivot]));
        for (var release = 0L; release < cycle; release += lets[pivot])
        {
            var (sampled, shown) = (Sampled(release), Shown(release));
            (most, least, earlier) = (Math.Max(most, shown - earlier), Math.Min(least, shown - sampled), sampled);
        }

        return new Chain(tasks, most, least, "");
    }
}
