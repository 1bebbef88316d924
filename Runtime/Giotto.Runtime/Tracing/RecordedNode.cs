using Giotto.CompilerServices;
using Giotto.Kernel;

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
            WarnOfNodes(rows);
            return [];
        }

        prepare(NodeRecording.JoinedKind, new() { [node.RowName] = new JoinedRow(node) });
        if (node.Start is null)
        {
            return node.IsAlone ? throw NodeErrors.NoRecording(rows.Path, node.RowName) : [];
        }

        var feeds = node.Kinds().Select(item => prepare(item.Kind, item.Inputs)).OfType<InputFeed>().ToList();
        node.NextRowTime = () => feeds.Count == 0 ? Agenda.Never : feeds.Min(feed => feed.NextTime);
        return feeds;
    }

    // A node says so at its first time, so a long file is not read to its end for this.
    private static void WarnOfNodes(TraceRows rows)
    {
        for (string? first = null; rows.Read() && rows.Time.SequenceEqual(first ??= rows.Time.ToString());)
        {
            if (rows.Kind is NodeRecording.JoinedKind)
            {
                rows.Warn(
                    rows.Line,
                    "This trace is of a node under 'hold'. On one machine no value is late, so the replay may differ. "
                    + "Add --nodes, and --node to replay that node alone.");
                return;
            }
        }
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
