using Giotto.Compiler.Analysis;
using Giotto.Compiler.Analysis.Chains;

namespace Giotto.Cli.Tuning.Model;

/// <summary>
/// The best offsets for one chain, if each is free. A max reaction is the sum of the LETs plus a wait, and that wait
/// depends only on the slots and the phases. A phase is an offset less the LETs that come before it in the chain.
/// </summary>
/// <param name="Phases">The best that were found.</param>
/// <param name="LeastWait">No phases give less. These give as much, unless a slot is uneven or the steps ran out.</param>
internal sealed record Phasing(long[] Phases, long LeastWait)
{
    private const long LongestScaledSlot = 1L << 50;

    /// <summary>Of two parts of a chain that can be at any phase relative to each other.</summary>
    public static Phasing operator +(Phasing first, Phasing second) =>
        new([.. first.Phases, .. second.Phases], first.LeastWait + second.LeastWait);

    public static Phasing Of(Window[] windows, Steps steps)
    {
        var longest = windows.Max(window => window.ShortestSlot);
        if (Arithmetic.Multiple(windows.Select(window => (long)window.Frequency)) is not { } scale
            || scale > LongestScaledSlot / (longest + 1))
        {
            return new Phasing(new long[windows.Length], longest);
        }

        // In smaller units every slot is even. Rounding its times to microseconds gains less than one for each task.
        var scaled = Of(Array.ConvertAll(windows, window => window.Period * (scale / window.Frequency)), steps);
        var least = (scaled.LeastWait / scale) - windows.Count(window => window.Frequency > 1);
        return new Phasing(Array.ConvertAll(scaled.Phases, phase => phase / scale), Math.Max(longest, least));
    }

    private static Phasing Of(long[] slots, Steps steps)
    {
        var phases = new long[slots.Length];
        List<int> kept = [.. Enumerable.Range(0, slots.Length)];
        var followers = TakeOutFollowers(kept, slots);
        var search = new PhaseSearch([.. kept.Select(index => slots[index])], steps);
        foreach (var (index, phase) in kept.Zip(search.Best))
        {
            phases[index] = phase;
        }

        foreach (var (follower, leader) in followers)
        {
            phases[follower] = phases[leader];
        }

        return new Phasing(phases, search.IsComplete ? search.Wait : slots.Max());
    }

    // A slot that divides its neighbour's adds no wait if it has the same phase. Harmonic chains shrink to one slot.
    private static Stack<(int Follower, int Leader)> TakeOutFollowers(List<int> kept, long[] slots)
    {
        Stack<(int, int)> followers = [];
        for (var place = 1; place < kept.Count;)
        {
            var first = slots[kept[place - 1]];
            var second = slots[kept[place]];
            if (Math.Max(first, second) % Math.Min(first, second) != 0)
            {
                place++;
                continue;
            }

            var follower = first < second ? place - 1 : place;
            followers.Push((kept[follower], kept[first < second ? place : place - 1]));
            kept.RemoveAt(follower);
            place = Math.Max(1, place - 1);
        }

        return followers;
    }

    /// <summary>
    /// Tries all phases that can be best. One of a task's jobs then begins just as one of the task before ends, since
    /// else the rest of the chain could move up. Phases that differ by a cycle of the tasks before are the same.
    /// </summary>
    private sealed class PhaseSearch
    {
        private readonly Window[] _windows;
        private readonly Steps _steps;

        public PhaseSearch(long[] slots, Steps steps)
        {
            _windows = [.. slots.Select(slot => new Window(slot, 1, Let: 0))];
            _steps = steps;
            Best = new long[slots.Length];
            IsComplete = Latency.CycleOf(_windows) is not null && Extend(1, slots[0]);
        }

        public long[] Best { get; private set; }

        public long Wait { get; private set; } = long.MaxValue;

        public bool IsComplete { get; }

        /// <returns>False if the steps ran out.</returns>
        private bool Extend(int count, long cycle)
        {
            var chosen = _windows[..count];
            if (Latency.CycleOf(chosen) is not var (pivot, jobs) || (count > 1 && !_steps.AreLeft))
            {
                return false;
            }

            _steps.Spend(Goal.StepsOfWalk(jobs, count) + 20);
            var wait = Latency.Walk(chosen, pivot, jobs).Max;
            if (wait < Wait && count == _windows.Length)
            {
                Wait = wait;
                Best = [.. _windows.Select(window => window.Offset)];
            }

            if (wait >= Wait)
            {
                return true;
            }

            var before = _windows[count - 1];
            var slot = _windows[count].Period;
            var repeat = Arithmetic.Divisor(cycle, slot);
            for (var lag = 0L; lag < repeat && wait < Wait; lag += Arithmetic.Divisor(before.Period, slot))
            {
                _windows[count] = _windows[count] with { Offset = (before.Offset + lag) % slot };
                if (!Extend(count + 1, cycle / repeat * slot))
                {
                    return false;
                }
            }

            return true;
        }
    }
}
