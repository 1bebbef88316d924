using Giotto.Compiler.Analysis;

namespace Giotto.Cli.Tuning.Model;

/// <summary>The time safety of all nodes.</summary>
internal sealed class Judge
{
    private const int MostRoundsOfExcuses = 20;

    private readonly Dictionary<Slot, NodeJudge> _nodeOf;

    public Judge(TimingAnalysis analysis, long margin, Steps steps)
    {
        Nodes = [.. analysis.Model.Modules
            .GroupBy(module => analysis.NodeOf(module.Name))
            .Where(node => node.Any(module => module.AllLets.Any()))
            .Select(node => new NodeJudge(node, analysis, margin, steps))];
        _nodeOf = Nodes.SelectMany(node => node.Slots, (node, slot) => (slot, node)).ToDictionary();
    }

    public List<NodeJudge> Nodes { get; }

    public NodeJudge NodeOf(Slot slot) => _nodeOf[slot];

    public Lateness? FindLateness() => Nodes.Select(node => node.FindLateness()).FirstOrDefault(late => late is not null);

    public bool IsSafe() => FindLateness() is null;

    /// <summary>
    /// Excuses the tasks that lack the margin even in their widest windows, and gives each knob its shortest LET.
    /// </summary>
    public void SettleMargins(Timetable table, KnobSet knobs)
    {
        var unsettled = Nodes.FindAll(node => node.FindLateness() is not null);
        table.SetEach(knob => knob.Widest);
        unsettled.RemoveAll(ExcuseUntilSafe);
        table.SetEach(knob => knob.Written);
        unsettled.RemoveAll(ExcuseUntilSafe);

        // These are not safe yet, so nothing tells which tasks could have the margin.
        foreach (var node in unsettled)
        {
            node.Excuse(node.Slots.Where(slot =>
                knobs.Find(slot) is not { ChangesLet: true } knob || node.ShortestLetOf(slot) > knob.LongestLet));
        }

        foreach (var knob in table.Knobs.Where(knob => knob.ChangesLet))
        {
            var shortest = knob.Members.Cast<Slot>().Max(slot => NodeOf(slot).ShortestLetOf(slot));
            knob.ShortestLet = Math.Min(shortest, knob.LongestLet);
        }
    }

    private static bool ExcuseUntilSafe(NodeJudge node)
    {
        if (!node.IsSafeWithoutMargin())
        {
            return false;
        }

        for (var round = 0; round <= MostRoundsOfExcuses && node.FindLateness() is { } late; round++)
        {
            node.Excuse(round < MostRoundsOfExcuses ? late.Slots : node.Slots);
        }

        return true;
    }
}
