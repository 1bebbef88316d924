using Giotto.Isolation;
using Giotto.Kernel;
using Giotto.RealTime;

namespace Giotto.App;

/// <summary>A function that has made an instant or a task late.</summary>
internal sealed record Culprit(string Function, Holdups Holdups);

/// <summary>
/// Writes the statistics and the health of a real-time run as a record, from which <see cref="RunStatistics"/> are made
/// in this process or in another. It allocates nothing, unless the run is a node.
/// </summary>
internal static class RunFigures
{
    /// <summary>For the messages, and the names of the functions that held the machine up.</summary>
    private const int TextRoom = 1 << 20;

    private const int BytesOfAJob = 80;

    public static long RoomFor(Machine machine) =>
        TextRoom + machine.Components.SelectMany(component => component.Jobs).Sum(job => BytesOfAJob + (2L * job.Name.Length));

    public static byte[] Of(ProgramRun run)
    {
        for (var bytes = new byte[1 << 10]; ;)
        {
            var record = new RecordWriter(bytes);
            Write(run, ref record);
            if (record.Fits)
            {
                return bytes;
            }

            bytes = new byte[2 * record.Length];
        }
    }

    public static void Write(ProgramRun run, ref RecordWriter record)
    {
        var executor = run.Executor!;
        var lateness = executor.Timekeeper.Lateness;
        record.Long(run.Machine.Now);
        record.Long(lateness.Count);
        record.Long(lateness.Quantile(0.5));
        record.Long(lateness.Quantile(0.9));
        record.Long(lateness.Quantile(0.99));
        record.Long(lateness.Quantile(0.999));
        record.Long(lateness.Max);
        record.Long(executor.Timekeeper.PausedTime);
        record.Long(executor.Timekeeper.Behind);
        record.Long(executor.Timekeeper.Origin);
        record.Long(run.Tracer?.File?.Dropped ?? 0);
        record.Long(run.Options.Attachment?.LostRows ?? 0);
        record.Text(run.Node?.Outage ?? run.Stall);
        record.Text(run.Node?.Absences);
        record.Text(run.Tracer?.File?.Error?.Message);
        WriteNode(run.Node?.GetStatistics(), ref record);
        WriteCulprits(executor.Holdups, ref record);
        for (var index = 0; index < executor.Jobs.Count; index++)
        {
            WriteJob(executor.Jobs[index], ref record);
        }

        record.Text(null);
    }

    public static NodeStatistics? ReadNode(ref RecordReader record) => record.Text() is not { } name ? null : new()
    {
        Name = name,
        MessagesSent = record.Long(),
        MessagesResent = record.Long(),
        MessagesDropped = record.Long(),
        Values = record.Long(),
        LateValues = record.Long(),
        ClockOffset = new TimeSpan(record.Long()),
        ClockUncertainty = new TimeSpan(record.Long()),
    };

    private static void WriteNode(NodeStatistics? node, ref RecordWriter record)
    {
        record.Text(node?.Name);
        if (node is not null)
        {
            record.Long(node.MessagesSent);
            record.Long(node.MessagesResent);
            record.Long(node.MessagesDropped);
            record.Long(node.Values);
            record.Long(node.LateValues);
            record.Long(node.ClockOffset.Ticks);
            record.Long(node.ClockUncertainty.Ticks);
        }
    }

    private static void WriteCulprits(HoldupLog log, ref RecordWriter record)
    {
        for (var function = log.LastCulprit; function is not null; function = function.Holdups.Previous)
        {
            record.Text(function.ToString());
            record.Long(function.Holdups.Count);
            record.Long(function.Holdups.Longest);
            record.Long(function.Holdups.LastTime);
        }

        record.Text(null);
    }

    private static void WriteJob(TimedJob timed, ref RecordWriter record)
    {
        var job = timed.Job;
        record.Text(job.Name);
        record.Int(job.Wcet < 0 ? 0 : 1);
        if (job.Wcet >= 0)
        {
            record.Long(job.Wcet);
        }

        record.Long(timed.Worst);
        record.Long(timed.Runs);
        record.Long(timed.RunsAboveWcet);
        record.Long(timed.Overruns);
        record.Long(job.Exceptions);
        record.Long(job.LastOverrun);
        record.Long(job.LastException);
    }
}
