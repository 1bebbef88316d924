using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Tracing;

/// <summary>Ends the runs of background tasks when, and as, the rows of a trace say.</summary>
internal sealed class RecordedBackground(List<BackgroundJob> jobs)
{
    private readonly HashSet<BackgroundJob> _ended = new(jobs.Count);

    /// <summary>For each kind of row, what it can name. Any such row makes its task one that is replayed.</summary>
    public IEnumerable<(string Kind, Dictionary<string, IInput> Inputs)> Kinds()
    {
        Dictionary<string, IInput> OfTasks(string kind) =>
            jobs.ToDictionary(job => job.Name, IInput (job) => new Row(this, job, kind, null));

        Dictionary<string, IInput> OfPorts(string kind) => jobs
            .SelectMany(job => job.Results.Select(port => new Row(this, job, kind, port)))
            .ToDictionary(row => row.Port!.Name, IInput (row) => row);

        yield return ("release", OfTasks("release"));
        yield return ("output", OfPorts("output"));
        yield return ("state", OfPorts("state"));
        yield return ("completion", OfTasks("completion"));
        yield return ("skip", OfTasks("skip"));
    }

    /// <summary>Call it once all rows of a time are applied, since a result may have several.</summary>
    public void CompleteRuns()
    {
        foreach (var job in _ended)
        {
            job.Complete(isTooLate: false);
        }

        _ended.Clear();
    }

    private sealed class Row(RecordedBackground recording, BackgroundJob job, string kind, Port? port) : ITimedInput
    {
        private readonly Port? _scratch = port?.Copy();
        private long _time;

        public Port? Port { get; } = port;

        public bool IsText => Port?.IsText == true;

        public string? TakeTime(long time)
        {
            _time = time;
            return null;
        }

        public void Parse(ValueText text, bool apply)
        {
            job.IsReplayed = true;
            string? word = "";
            if (_scratch is null)
            {
                text.Text(ref word);
            }
            else
            {
                _scratch.Transfer(text);
            }

            if (apply && kind == "skip" && word is Job.Busy or Job.Threw)
            {
                job.Replay(word!, _time);
            }

            // Other rows of this name are those of a mode in which the task has a LET.
            var endsRun = kind != "release" && (kind != "skip" || word == Job.Threw);
            if (apply && endsRun && job.State == JobState.Released)
            {
                Port?.CopyPrivateFromValue(_scratch!);
                recording._ended.Add(job);
            }
        }
    }
}
