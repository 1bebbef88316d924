using Giotto.App;

namespace Giotto.Tests;

/// <summary>Checks that what the nodes of a cluster did under the policy to hold is what a simulation does again.</summary>
internal static class NodeTraces
{
    /// <summary>The lines of a trace, without those that tell how long things really took.</summary>
    public static List<string> Comparable(string path) =>
        [.. File.ReadLines(path).Where(row => row.Split(',') is not [_, "execution" or "overrun", ..])];

    /// <summary>Has a node hold, and write its trace to a file in the folder.</summary>
    public static void Record(MachineOptions options, TempFolder folder)
    {
        options.Node.LatePolicy = LatePolicy.Hold;
        options.TraceFile = folder[$"{options.Node.Name}.csv"];
    }

    /// <summary>Replays each node's trace alone, and then the joined traces on all nodes.</summary>
    /// <returns>The recorded rows of all nodes.</returns>
    public static List<string> CheckReplays(
        IReadOnlyList<ModuleDefinition> modules, string[] placement, TempFolder folder, Action<MachineOptions> configure)
    {
        List<string> Replay(string trace, params string[] flags)
        {
            using var errors = new StringWriter();
            var nodes = folder.Write("nodes", Placements.Text(placement));
            string[] all = ["--simulate", "--nodes", nodes, "--inputs", trace, "--trace", folder["replay"], .. flags];
            Assert.AreEqual(0, new ConsoleRun(TextWriter.Null, errors).Run(all, modules, configure), errors.ToString());
            Assert.DoesNotContain("departs", errors.ToString());
            return Comparable(folder["replay"]);
        }

        var context = string.Join(' ', placement);
        var names = Placements.Nodes(placement);
        foreach (var node in names)
        {
            var trace = folder[$"{node}.csv"];
            Lines.AreEqual(Comparable(trace), Replay(trace, "--node", node), $"{node} of {context}");
        }

        LocalCluster.Collect(names.ConvertAll(node => folder[$"{node}.csv"]), folder["all"]);
        var rows = Comparable(folder["all"]);
        Lines.AreEqual(rows, Replay(folder["all"]), context);
        return rows;
    }
}
