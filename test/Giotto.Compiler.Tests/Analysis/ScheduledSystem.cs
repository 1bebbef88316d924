namespace Giotto.Compiler.Tests.Analysis;

/// <summary>A scheduler that is simulated a microsecond at a time. It shares nothing with the compiler.</summary>
/// <param name="Policy">DeadlineMonotonic, NonPreemptiveEdf, Inline or EDF.</param>
/// <param name="Cores">How many jobs run at once.</param>
/// <param name="Delay">How long before the end of its LET a job must be done.</param>
internal sealed record ScheduledSystem(string Policy, int Cores, int Delay)
{
    private const int Horizon = 720;

    public int Spin { get; init; }

    public int InstantCost { get; init; }

    /// <summary>Whether a job is late in one run, in which chance decides mode switches and ties.</summary>
    public bool Misses(IReadOnlyList<PeriodicModule> modules, Random random, bool isWorstCase)
    {
        var modes = new int[modules.Count];
        var entries = new int[modules.Count];
        var odds = modules.Select(_ => random.Next(1, 5)).ToList();
        var machine = new MachineThread(Policy == "Inline" ? 0 : Spin, InstantCost);
        bool IsInstant(int time) => modules.Index().Any(item => item.Item.Modes[modes[item.Index]]
            .HasInstantAt(time - entries[item.Index], switches: item.Item.Modes.Count > 1));

        List<Job> jobs = [];
        for (var now = 0; now <= Horizon; now++)
        {
            var costsTime = Spin + InstantCost > 0 && IsInstant(now);
            foreach (var (index, module) in modules.Index())
            {
                var maySwitch = module.Modes[modes[index]].Switch.Beat.JobAt(now - entries[index]) is not null;
                if (maySwitch && now > entries[index] && module.Modes.Count > 1 && random.Next(odds[index]) == 0)
                {
                    modes[index] = (modes[index] + 1) % module.Modes.Count;
                    entries[index] = now;
                    Cancel(jobs, index);
                }

                foreach (var (task, beat) in module.Modes[modes[index]].Invocations)
                {
                    if (beat.JobAt(now - entries[index]) is { } job)
                    {
                        var work = isWorstCase ? module.Wcets[task] : random.Next(module.Wcets[task]) + 1;
                        var end = entries[index] + beat.End(job);
                        jobs.Add(new Job(index, beat.ShortestLet, now, end, random.Next()) { Left = work });
                    }
                }
            }

            if (costsTime)
            {
                machine.CarryOut(now, Enumerable.Range(now + 1, Horizon).FirstOrDefault(IsInstant, int.MaxValue));
                jobs.FindAll(job => job.Release == now).ForEach(job => job.ReadyAt = machine.DoneAt);
            }

            // A job must have its last microsecond before its deadline.
            var isLate = jobs.Exists(job => job.IsLateAt(now + Delay));
            RunOneMicrosecond(jobs, now, machine.RunsAt(now) ? Cores - 1 : Cores);
            if (isLate || jobs.Exists(job => job.IsLateAt(now + 1 + Delay)))
            {
                return true;
            }
        }

        return false;
    }

    // The machine's own thread cannot leave a run.
    private void Cancel(List<Job> jobs, int module)
    {
        jobs.FindAll(job => job.Module == module).ForEach(job => job.IsCancelled = true);
        jobs.RemoveAll(job => job.IsCancelled && Policy != "Inline");
    }

    private void RunOneMicrosecond(List<Job> jobs, int now, int cores)
    {
        jobs.Sort((first, second) => Rank(first).CompareTo(Rank(second)));
        foreach (var job in jobs.Where(job => job.ReadyAt <= now).Take(cores))
        {
            job.Left--;
            job.HasBegun = true;
        }

        jobs.RemoveAll(job => job.Left == 0);
    }

    // The lowest runs first.
    private (bool MustWait, int Urgency, int Turn, bool IsNew, int Lot) Rank(Job job) => (
        Policy == "NonPreemptiveEdf" && !job.HasBegun,
        Policy switch { "DeadlineMonotonic" => job.Let, "Inline" => 0, _ => job.End },
        Policy == "EDF" ? 0 : job.Release,
        !job.HasBegun,
        job.Lot);

    private sealed record Job(int Module, int Let, int Release, int End, int Lot)
    {
        public int Left { get; set; }

        public int ReadyAt { get; set; }

        public bool HasBegun { get; set; }

        public bool IsCancelled { get; set; }

        public bool IsLateAt(int time) => !IsCancelled && End <= time;
    }
}
