using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Distribution;

/// <summary>
/// Copies of a shared task's last two results, and of one that has yet to leave. They are values and not bytes, since
/// a reader that asks for them again may need another version of the format.
/// </summary>
internal sealed class RecentResults(SharedTask task, long now)
{
    private Copy _latest = new(task) { Time = now };
    private Copy _earlier = new(task);
    private Copy _next = new(task);
    private bool _hasEarlier;

    /// <summary>Sends the latest values, which at the start are the initial ones.</summary>
    public void SendLatest(long horizon, long time, ResultBatch batch)
    {
        _latest.Horizon = horizon;
        _latest.Time = time;
        Write(_latest, horizon, batch);
    }

    /// <summary>Takes the private copies of a job whose run has ended.</summary>
    public void Take(Job job)
    {
        for (var index = 0; index < _next.Ports.Length; index++)
        {
            job.PrivatePort(task.Ports[index]).CopyPrivateTo(_next.Ports[index]);
        }
    }

    /// <summary>Sends what it has taken last.</summary>
    public void SendTaken(long horizon, long time, ResultBatch batch)
    {
        var unused = _earlier;
        _earlier = _latest;
        _latest = _next;
        _next = unused;
        _hasEarlier = true;
        SendLatest(horizon, time, batch);
    }

    /// <summary>Sends the last two results again, the later one with the promise that holds now.</summary>
    public void Repeat(long horizon, ResultBatch batch)
    {
        if (_hasEarlier)
        {
            Write(_earlier, _earlier.Horizon, batch);
        }

        Write(_latest, horizon, batch);
    }

    private void Write(Copy result, long horizon, ResultBatch batch)
    {
        batch.Add(task.Id, horizon, result.Time, task.Width);
        for (var index = 0; index < result.Ports.Length; index++)
        {
            batch.AddValue(result.Ports[index], task.Layouts[index]);
        }
    }

    private sealed class Copy(SharedTask task)
    {
        public Port[] Ports { get; } = Array.ConvertAll(task.LocalPorts, port => port!.Copy());

        public long Horizon { get; set; }

        public long Time { get; set; }
    }
}
