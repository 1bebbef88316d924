using Giotto.ECode;
using static Giotto.Arithmetic;

namespace Giotto.Compiler.Analysis;

/// <summary>
/// When the jobs of an activity begin and end, in microseconds from the entry of its mode. Job k begins in slot k,
/// also for a negative k. With no <paramref name="Let"/> a job ends where the next begins.
/// An update or a switch has the LET 0.
/// </summary>
internal readonly record struct Window(long Period, int Frequency, long Offset = 0, long? Let = null)
{
    public long ShortestSlot => Rhythm.ShortestSlot;

    public long LongestSlot => Rhythm.LongestSlot;

    public long ShortestLet => Let ?? ShortestSlot;

    public long LongestLet => Let ?? LongestSlot;

    /// <summary>Whether its jobs follow each other from time 0 with no gap, and all have one length.</summary>
    public bool IsPlain => Offset == 0 && Rhythm.IsEven && ShortestLet == ShortestSlot;

    private Rhythm Rhythm => new(Period, Frequency, Offset);

    /// <summary>The same jobs with the shortest period, so that windows with the same jobs are equal.</summary>
    public Window Reduced()
    {
        var repeats = Divisor(Period, Frequency);
        var fillsSlot = Rhythm.IsEven && Let == ShortestSlot;
        return new Window(Period / repeats, (int)(Frequency / repeats), Offset, fillsSlot ? null : Let);
    }

    public long Release(long job) => Frequency == 1 ? Offset + (job * Period) : Rhythm.At(job);

    public long End(long job) => Let is { } let ? Release(job) + let : Release(job + 1);

    public long LastReleasedBy(long time)
    {
        if (Frequency > 1)
        {
            return Rhythm.SlotAt(time);
        }

        var elapsed = time - Offset;
        return elapsed >= 0 ? elapsed / Period : ((elapsed + 1) / Period) - 1;
    }

    public long FirstReleasedFrom(long time) => LastReleasedBy(time - 1) + 1;

    public long LastEndedBy(long time) => Let is { } let ? LastReleasedBy(time - let) : LastReleasedBy(time) - 1;

    /// <summary>The most jobs that begin within a span, wherever that lies.</summary>
    public long MostWithin(long span) => FirstReleasedFrom(Offset + span);
}
