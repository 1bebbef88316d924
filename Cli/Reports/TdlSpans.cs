using Giotto.Compiler.Analysis;

namespace Giotto.Cli.Reports;

/// <summary>Works out where the LETs and the background runs of TDL tasks end, from a trace and its program.</summary>
internal sealed class TdlSpans(TimingModel model, Func<string, TaskTrack> trackOf, Func<string, bool> isTraced)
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
        var timed = model.Tasks[task];
        var knowsMode = _slots.TryGetValue(task, out var current);
        var isBackground = knowsMode ? current.Slot.IsBackground : timed.Slots.Count > 0 && timed.Slots.TrueForAll(slot => slot.IsBackground);
        if (isBackground && ShowsResults(timed))
        {
            _running[task] = time;
        }
        else if (isBackground || !knowsMode)
        {
            trackOf(task).Slots.Add(time, OnlyLet(timed));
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

    // A later part of a trace, or one with only some names, may lack the mode. A length of 0 stands for an unknown one.
    private static long OnlyLet(TimedTask task) =>
        task.Slots is [var first, ..] && task.Slots.TrueForAll(slot => !slot.IsBackground && slot.Let == first.Let) ? first.Let : 0;

    private bool ShowsResults(TimedTask task)
    {
        var code = task.Module.Code;
        var outputs = code.Tasks[task.Module.Tasks.IndexOf(task)].Outputs;
        return outputs.Count == 0 || outputs.Any(port => isTraced($"{task.Name}.{code.Ports[port].Name}"));
    }
}
