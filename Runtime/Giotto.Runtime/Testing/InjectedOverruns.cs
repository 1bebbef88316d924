using Giotto.Kernel;

namespace Giotto.Testing;

/// <summary>Treats chosen runs of a simulation as real time treats a run that misses its LET.</summary>
internal sealed class InjectedOverruns(Machine machine, MachineOptions options) : ISettler
{
    private readonly UserFunction _handler = new(null, "the overrun handler");

    // The runs that will be late, and those that are abandoned and have not returned, with the time when they do.
    private readonly Dictionary<Job, (long Release, long LateBy)> _doomed = [];
    private readonly List<(Job Job, long End)> _running = [];

    /// <summary>Lets a job's runs be undone, if its policy would do that.</summary>
    public void Prepare(Job job) => job.MayBeAbandoned |= PolicyOf(job) == OverrunPolicy.Skip;

    /// <summary>Makes the run late that a job has just begun.</summary>
    public void Delay(Job job, long lateBy) => _doomed[job] = (job.ReleaseTime, lateBy);

    public void EndLateRuns(long time)
    {
        for (var index = _running.Count - 1; index >= 0; index--)
        {
            if (_running[index].End <= time)
            {
                _running[index].Job.MarkCompleted();
                _running.RemoveAt(index);
            }
        }
    }

    public bool Settle(Job job)
    {
        var isLate = _doomed.Remove(job, out var run) && job.IsPending && job.ReleaseTime == run.Release;
        var hasMissed = isLate || job.WasDropped;
        job.WasDropped = false;
        if (hasMissed)
        {
            Report(job);
        }

        if (isLate && PolicyOf(job) == OverrunPolicy.Skip)
        {
            job.Abandon();
            job.State = JobState.Released;
            _running.Add((job, machine.Now + run.LateBy));
        }

        return hasMissed;
    }

    private OverrunPolicy PolicyOf(Job job) => job.Policy ?? options.OverrunPolicy;

    private void Report(Job job)
    {
        job.NoteOverrun();
        if (options.OnOverrun is { } handler)
        {
            var overrun = new Overrun(job.Name, TimeSpan.FromMicroseconds(machine.Now), TimeSpan.Zero);
            machine.Calls.Call(_handler, () => handler(overrun));
        }

        if (PolicyOf(job) == OverrunPolicy.Stop)
        {
            throw RunErrors.Overran(job.Name, machine.Now, "");
        }
    }
}
