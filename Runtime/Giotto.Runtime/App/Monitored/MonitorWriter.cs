using System.Runtime.InteropServices;
using Giotto.Isolation;
using Giotto.RealTime;

namespace Giotto.App;

/// <summary>Writes each <see cref="MonitorRecord"/>, for one thread and without allocating.</summary>
internal sealed class MonitorWriter(BroadcastRing ring)
{
    /// <summary>The most characters of a value or a message.</summary>
    public const int LongestText = 1 << 14;

    private readonly byte[] _room = new byte[BroadcastRing.PageSize];
    private long _rows;

    /// <summary>The logical time of the records that follow.</summary>
    public long Time { get; set; }

    public void Row(string kind, string name, ReadOnlySpan<char> value) => Row(MonitorRecord.Row, kind, name, value);

    public void LargeRow(string kind, string name) => Row(MonitorRecord.LargeRow, kind, name, []);

    public void SkipRows(long count) => _rows += count;

    public void Held(string kind, string name, ReadOnlySpan<char> value)
    {
        var record = Begin(MonitorRecord.Held, Time);
        EndWithValue(ref record, kind, name, value);
    }

    public void Instant(long lateness)
    {
        var record = Begin(MonitorRecord.Instant, Time);
        record.Long(lateness);
        End(record);
    }

    public void Beat(long time) => End(Begin(MonitorRecord.Beat, time));

    public void Figures(Histogram lateness, string? stall)
    {
        var record = Begin(MonitorRecord.Figures, Time);
        record.Long(lateness.Quantile(0.5));
        record.Long(lateness.Quantile(0.9));
        record.Long(lateness.Quantile(0.99));
        record.Long(lateness.Max);
        EndWithMessage(ref record, stall);
    }

    /// <param name="jobs">All that have the name of one task.</param>
    public void Task(TimedJob[] jobs)
    {
        long runs = 0, worst = 0, aboveWcet = 0, overruns = 0;
        foreach (var job in jobs)
        {
            runs += job.Runs;
            worst = Math.Max(worst, job.Worst);
            aboveWcet += job.RunsAboveWcet;
            overruns += job.Overruns;
        }

        var record = Begin(MonitorRecord.Task, Time);
        record.Text(jobs[0].Job.Name);
        record.Long(runs);
        record.Long(worst);
        record.Long(aboveWcet);
        record.Long(overruns);
        End(record);
    }

    public void Answer(int request, string? refusal)
    {
        var record = Begin(MonitorRecord.Answer, Time);
        record.Int(request);
        EndWithMessage(ref record, refusal);
    }

    public void EndOfRun(string? error)
    {
        var record = Begin(MonitorRecord.End, Time);
        EndWithMessage(ref record, error);
    }

    private void Row(MonitorRecord type, string kind, string name, ReadOnlySpan<char> value)
    {
        var record = Begin(type, Time);
        record.Long(_rows++);
        EndWithValue(ref record, kind, name, value);
    }

    private RecordWriter Begin(MonitorRecord type, long time)
    {
        var record = new RecordWriter(_room);
        record.Int((int)type);
        record.Long(time);
        return record;
    }

    private void EndWithValue(ref RecordWriter record, string kind, string name, scoped ReadOnlySpan<char> value)
    {
        record.Text(kind);
        record.Text(name);
        record.Bytes(MemoryMarshal.AsBytes(value));
        End(record);
    }

    private void EndWithMessage(ref RecordWriter record, string? message)
    {
        record.Text(message?.Length > LongestText ? message[..LongestText] : message);
        End(record);
    }

    private void End(RecordWriter record)
    {
        if (record.Fits)
        {
            ring.Write(_room.AsSpan(0, (int)record.Length));
        }
    }
}
