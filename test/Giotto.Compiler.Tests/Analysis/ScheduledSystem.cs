namespace Giotto.Compiler.Tests.Analysis;

/// <summary>A scheduler that is simulated a microsecond at a time. It shares nothing with the compiler.</summary>
/// <param name="Policy">DeadlineMonotonic, NonPreemptiveEdf or EDF.</param>
/// <param name="Cores">How many jobs run at once.</param>
/// <param name="Delay">How long before the end of its LET a job must be done.</param>
internal sealed record ScheduledSystem(string Policy, int Cores, int Delay)
{
    private const int Horizon = 720;

    /// <summary>Whether a job is late in one run, in which chance decides mode switches and ties.</summary>
    public bool Misses(IReadOnlyList<PeriodicModule> modules, Random random, bool isWorstCase)
    {
        var modes = new int[modules.Count];
        var periodStarts = new int[modules.Count];
        List<Job> jobs = [];
        for (var now = 0; now <= Horizon; now++)
        {
            if (jobs.Exists(job => job.End - Delay <= now))
            {
                return true;
            }

            foreach (var (index, module) in modules.Index())
            {
                if (now - periodStarts[index] == module.Modes[modes[index]].Period)
                {
                    modes[index] = (modes[index] + random.Next(2)) % module.Modes.Count;
                    periodStarts[index] = now;
                }

                var mode = module.Modes[modes[index]];
                foreach (var (task, frequency) in mode.Invocations)
                {
                    var let = mode.Period / frequency;
                    if ((now - periodStarts[index]) % let == 0)
                    {
                        var work = isWorstCase ? module.Wcets[task] : random.Next(module.Wcets[task]) + 1;
                        jobs.Add(new Job(let, now + let, random.Next()) { Left = work });
                    }
                }
            }

            RunOneMicrosecond(jobs);
        }

        return false;
    }

    private void RunOneMicrosecond(List<Job> jobs)
    {
        jobs.Sort((first, second) => Rank(first).CompareTo(Rank(second)));
        foreach (var job in jobs.Take(Cores))
        {
            job.Left--;
            job.HasBegun = true;
        }

        jobs.RemoveAll(job => job.Left == 0);
    }

    // The lowest runs first.
    private (bool MustWait, int Urgency, bool IsNew, int Lot) Rank(Job job) => (
        Policy == "NonPreemptiveEdf" && !job.HasBegun,
        Policy == "DeadlineMonotonic" ? job.Let : job.End,
        !job.HasBegun,
        job.Lot);

    private sealed record Job(int Let, int End, int Lot)
    {
        public int Left { get; set; }

        public bool HasBegun { get; set; }
    }
}
