namespace Giotto.RealTime;

/// <summary>What some jobs will ask of a processor, in nanoseconds.</summary>
/// <param name="Count">How many they are.</param>
/// <param name="Expected">What their last runs suggest.</param>
/// <param name="Worst">The same, or their wcets where those are longer.</param>
internal readonly record struct Demand(int Count, long Expected, long Worst)
{
    public Demand With(TimedJob job) =>
        new(Count + 1, Expected + job.Expected, Worst + Math.Max(job.Expected, job.Job.Wcet * Kernel.Clock.Microsecond));
}
