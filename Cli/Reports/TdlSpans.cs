using Giotto.Compiler.Analysis;

namespace Giotto.Cli.Reports;

/// <summary>Works out where the LETs and the background runs of TDL tasks end, from a trace and its program.</summary>
internal sealed class TdlSpans(TimingModel model, Func<string, TaskTrack> trackOf)
{
    private readonly Dictionary<string, TimedModule> _modules = model.Modules.ToDictionary(module => module.Name);
    private readonly Dictionary<string, (Slot Slot, long Entry)> _slots = [];

    // The releases of the background runs that have not ended.
    private readonly Dictionary<string, long> _running = [];

    public void EnterMode(long time, string module, string mode)
    {
        foreach (var slot in _modules.GetValueOrDefault(module)?.Modes.Find(item => item.Name == mode)?.Slots ?? [])
        {
            _slots[slot.Task.Name] = (slot, time);
        }
    }

    public void Release(long time, string task)
    {
        EndRun(time, task);
        if (!_slots.TryGetValue(task, out var current))
        {
            trackOf(task).Slots.Add(time, 0);
        }
        else if (current.Slot.IsBackground)
        {
            _running[task] = time;
        }
        else
        {
            var window = current.Slot.Window;
            var job = window.LastReleasedBy(time - current.Entry);
            trackOf(task).Slots.Add(time, window.End(job) - window.Release(job));
        }
    }

    public void Abort(long time, string task)
    {
        var track = trackOf(task);
        track.Aborts.Add(time);
        if (!EndRun(time, task) && track.Slots.Starts is [.., var start])
        {
            track.Slots.Lengths[^1] = Math.Min(track.Slots.Lengths[^1], time - start);
        }
    }

    /// <summary>Takes a row of one of a task's ports as the end of its background run, if it has one.</summary>
    public void Publish(long time, string port)
    {
        if (_running.Count > 0)
        {
            EndRun(time, port[..Math.Max(0, port.LastIndexOf('.'))]);
        }
    }

    /// <returns>Whether the task was running in the background.</returns>
    public bool EndRun(long time, string task)
    {
        if (!_running.Remove(task, out var start))
        {
            return false;
        }

        trackOf(task).Background.Add(start, time - start);
        return true;
    }

    public void EndAll(long time) => _running.Keys.ToList().ForEach(task => EndRun(time, task));
}
