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
    public static Phasing Of(Window[] windows, Steps steps)
    {
        var phases = new long[windows.Length];
        var longest = windows.Max(window => window.ShortestSlot);
        if (windows.Any(window => window.Frequency > 1))
        {
            return new Phasing(phases, longest);
        }

        List<int> kept = [.. Enumerable.Range(0, windows.Length)];
        var followers = TakeOutFollowers(kept, windows);
        var search = new PhaseSearch([.. kept.Select(index => windows[index].Period)], steps);
        foreach (var (index, phase) in kept.Zip(search.Best))
        {
            phases[index] = phase;
        }

        foreach (var (follower, leader) in followers)
        {
            phases[follower] = phases[leader];
        }

        return new Phasing(phases, search.IsComplete ? search.Wait : longest);
    }

    // A slot that divides its neighbour's adds no wait if it has the same phase. Harmonic chains shrink to one slot.
    private static Stack<(int Follower, int Leader)> TakeOutFollowers(List<int> kept, Window[] windows)
    {
        Stack<(int, int)> followers = [];
        for (var place = 1; place < kept.Count;)
        {
            var first = windows[kept[place - 1]].Period;
            var second = windows[kept[place]].Period;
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
