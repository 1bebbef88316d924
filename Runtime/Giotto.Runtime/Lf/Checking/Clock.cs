using System.Runtime.InteropServices;
using Giotto.CompilerServices;

namespace Giotto.Lf.Checking;

/// <summary>How a search treats time.</summary>
internal enum ClockModel
{
    /// <summary>There is no clock. Time-outs expire in any order, and comparisons of times have both results.</summary>
    None,

    /// <summary>
    /// The clock stands still and the times in the frames move back, so states that differ only in their date are one.
    /// </summary>
    Relative,

    /// <summary>The clock counts from 0, as in a run.</summary>
    Absolute,
}

/// <summary>The clock's part of a state. It has no padding, whose bytes could differ.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal struct ClockState
{
    public int Now;

    /// <summary>How much of this tick's budget is spent.</summary>
    public int Work;

    /// <summary>Whether a time of any length has passed, which is chosen only when the clock is next read.</summary>
    public bool IsOpen;
    public bool HasMoved;
}

/// <summary>
/// Lets time pass in a <see cref="World"/> by the rules of the scheduler: when nothing can move, or a tick's budget is
/// spent. A sleeping process counts down in the message of its time-out.
/// </summary>
internal sealed class Clock(World world, ClockModel model)
{
    // A run has a few more actions than a search, since it preempts more often.
    private const int Budget = Engine.Budget / 16 * 15;
    private const int EventBudget = Engine.EventBudget / 16 * 15;

    // What a relative clock says. It is far from 0, which stands for a time that has not been set.
    private const int RelativeNow = 1 << 30;

    // The lengths that are tried for a wait on the outside. After the last, a difference of two times is negative.
    private static readonly uint[] Samples = [1, 10, 100, 1_000, 10_000, 100_000, int.MaxValue, 1u << 31];

    public ClockModel Model => model;

    public bool IsTimed => model != ClockModel.None;

    /// <summary>Set once some timings have been left out, so that the search can prove nothing any more.</summary>
    public bool IsSampled { get; private set; }

    /// <summary>Set if a relative clock has turned out not to cover the program.</summary>
    public bool NeedsDate { get; private set; }

    /// <inheritdoc cref="LfProcess.Time"/>
    public int Operand(int time)
    {
        if (model != ClockModel.Relative || time != 0)
        {
            return IsTimed ? time : 0;
        }

        NeedsDate |= world.Outside.Clock.HasMoved;
        return NeedsDate ? throw new SearchLimitException("it needs the time since the start") : RelativeNow;
    }

    /// <summary>What <c>NOW</c> gives.</summary>
    public int Read(int site, LfProcess reader)
    {
        if (IsTimed && world.Outside.Clock.IsOpen)
        {
            world.Outside.Clock.IsOpen = false;
            Move(Samples[world.Choices.Choose(Samples.Length)]);
            LeaveOut($"{Engine.SiteOf(reader, site).Place} reads the clock after a wait for an interrupt or the host, "
                + "and only some lengths of that wait were tried");
        }

        return model switch
        {
            ClockModel.None => 0,
            ClockModel.Relative => RelativeNow,
            _ => world.Outside.Clock.Now,
        };
    }

    /// <summary>Lets time pass while nothing can move.</summary>
    /// <param name="isWatched">Whether a guard waits for a later time.</param>
    /// <param name="mayBeInterrupted">Whether a process waits for an interrupt or the host.</param>
    public void Wait(bool isWatched, bool mayBeInterrupted)
    {
        world.Outside.Clock.Work = 0;
        var most = isWatched ? 1 : Sleepers().Min(sleeper => (int?)TicksLeft(sleeper));
        if (most is not { } ticks)
        {
            world.Outside.Clock.IsOpen = true;
            world.Story?.Waits(null);
            return;
        }

        // Steps of one tick reach every moment. The longer ones only make a counterexample short.
        var shorter = mayBeInterrupted ? Samples.Count(sample => sample < ticks) : 0;
        var choice = world.Choices.Choose(shorter + 1);
        ticks = choice == 0 ? ticks : (int)Samples[choice - 1];
        world.Story?.Waits(ticks);
        Pass(ticks);
    }

    /// <summary>An interrupt or a call of the host has an instant with a small budget.</summary>
    public void BeginEvent()
    {
        if (IsTimed)
        {
            world.Outside.Clock.Work = Budget - EventBudget;
        }
    }

    /// <summary>Accounts for the work of a move.</summary>
    public void Spend(long work)
    {
        work += world.Outside.Clock.Work;
        world.Outside.Clock.Work = (int)(work % Budget);
        if (work >= Budget)
        {
            LeaveOut("the processes compute for longer than a tick, and the time that takes was only estimated");
            world.Story?.Overruns((int)(work / Budget));
            Pass((int)(work / Budget));
        }
    }

    private static ref int TicksLeft(LfProcess sleeper) => ref sleeper.At<int>(sleeper.Waiters[0].Offer.Offset);

    private IEnumerable<LfProcess> Sleepers() => world.Processes.Where(process =>
        process is { State: ProcessState.Waiting, OfferCount: 1 }
        && process.Waiters[0].Offer is { Channel: LfFacts.Time, Sends: true });

    private void LeaveOut(string gap)
    {
        IsSampled = true;
        world.Gaps.Add(gap);
    }

    private void Pass(int ticks)
    {
        foreach (var sleeper in Sleepers())
        {
            TicksLeft(sleeper) = (int)Math.Max(0, (long)TicksLeft(sleeper) - ticks);
        }

        Move((uint)ticks);
    }

    private void Move(uint ticks)
    {
        if (model == ClockModel.Absolute)
        {
            world.Outside.Clock.Now = unchecked(world.Outside.Clock.Now + (int)ticks);
            return;
        }

        world.Outside.Clock.HasMoved = true;
        foreach (var process in world.Processes.Where(process => process.State != ProcessState.Free))
        {
            for (var frame = process.Base; frame > 0; frame = process.HeaderAt(frame).Caller)
            {
                foreach (var offset in world.Codes[process.HeaderAt(frame).Code].Process.Times)
                {
                    // Nothing reads the variables of a body that has ended, and they would age for ever.
                    ref var time = ref process.At<int>(frame + offset);
                    time = time == 0 || process.State == ProcessState.Done ? 0 : unchecked(time - (int)ticks);
                }
            }
        }
    }
}
