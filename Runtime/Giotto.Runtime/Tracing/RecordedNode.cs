using Giotto.CompilerServices;
using Giotto.Kernel;
using Giotto.Ports;

namespace Giotto.Tracing;

/// <summary>Gives a simulated node the rows that tell what it received and missed in a recorded run.</summary>
internal static class RecordedNode
{
    /// <param name="machine">The simulation.</param>
    /// <param name="rows">The file, from its beginning.</param>
    /// <param name="prepare">Checks the rows of a kind, and returns them if there are any.</param>
    /// <returns>What is to be applied at the beginning of each instant, in this order.</returns>
    public static List<InputFeed> Feeds(
        Machine machine, TraceRows rows, Func<string, Dictionary<string, IInput>, InputFeed?> prepare)
    {
        if (machine.Surroundings.NodeRecording is not { } node)
        {
            if (SeekJoinedRow(rows))
            {
                rows.Warn(
                    rows.Line,
                    "This trace is of a node under 'hold'. On one machine no value is late, so the replay may differ. "
                    + "Add --nodes, and --node to replay that node alone.");
            }

            return [];
        }

        prepare(NodeRecording.JoinedKind, new() { [node.RowName] = new JoinedRow(node) });
        if (node.Start is null)
        {
            return node.IsAlone ? throw NodeErrors.NoRecording(rows.Path, node.RowName) : [];
        }

        var feeds = node.Kinds().Select(item => prepare(item.Kind, item.Inputs)).OfType<InputFeed>().ToList();
        node.NextRowTime = () => NextTimeOf(feeds);
        return feeds;
    }

    /// <summary>The time of the rows that hold the values for the start. Only a node that came back has one after 0.</summary>
    public static long StartOf(TraceRows rows) => SeekJoinedRow(rows) ? new SheetNumbers().Time(rows.Time) ?? 0 : 0;

    // A node says so at its first time, so a long file is not read to its end for this.
    private static bool SeekJoinedRow(TraceRows rows)
    {
        for (string? first = null; rows.Read() && rows.Time.SequenceEqual(first ??= rows.Time.ToString());)
        {
            if (rows.Kind is NodeRecording.JoinedKind)
            {
                return true;
            }
        }

        return false;
    }

    private static long NextTimeOf(List<InputFeed> feeds)
    {
        var next = Agenda.Never;
        foreach (var feed in feeds)
        {
            next = Math.Min(next, feed.NextTime);
        }

        return next;
    }

    private sealed class JoinedRow(NodeRecording node) : ITimedInput
    {
        public bool IsText => false;

        public string? TakeTime(long time)
        {
            node.Start = Math.Min(time, node.Start ?? time);
            return null;
        }

        public void Parse(ValueText text, bool apply)
        {
            // The row has no value.
        }
    }
}
