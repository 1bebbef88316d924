using Giotto.Compiler.Analysis;
using Giotto.Text;

namespace Giotto.Cli.Reports;

/// <summary>What the page draws of a program: its dataflow, and the modes of each module.</summary>
internal static class ProgramPicture
{
    public static object Of(TimingAnalysis analysis)
    {
        object Other(string name, Graph graph) =>
            new { name, node = analysis.NodeOf(name), count = 1, graph, modes = Array.Empty<int>() };

        return new
        {
            flow = Flow(analysis),
            modules = ModuleKind.In(analysis.Model).Select(kind => Of(kind, analysis))
                .Concat(analysis.Programs.Select(program => Other(program.Name, ScopePicture.Reactions(program))))
                .Concat(analysis.Machines.Select(machine => Other(machine.Name, MachinePicture.Triggers(machine)))),
        };
    }

    private static object Of(ModuleKind kind, TimingAnalysis analysis)
    {
        static Box BoxOf(TimedMode mode) =>
            new(mode.Name, mode.IsStart ? "start" : "mode", mode.Name, Wording.Time(mode.Period));
        static Arrow ArrowOf(TimedSwitch change) => new(
            change.Mode.Name,
            change.Target.Name,
            !change.Aborts ? change.Guard : change.IsGuarded ? $"abort if {change.Guard}" : "abort");

        var nodes = kind.Members.Select(member => analysis.NodeOf(member.Name)).Distinct().ToList();
        var modes = kind.First.Modes;
        return new
        {
            name = kind.Title,
            node = nodes.Count > 2 ? Wording.Count(nodes.Count, "node") : Wording.Join(nodes, "and"),
            count = kind.Members.Count,
            graph = new Graph(modes.ConvertAll(BoxOf), [.. kind.First.Switches.Select(ArrowOf)]),
            modes = modes
                .Select(mode => new { mode.Name, mode.Period, activities = mode.Activities.Select(ActivityView.Of) }),
        };
    }

    private static Graph Flow(TimingAnalysis analysis)
    {
        var graph = new Graph([], []);
        analysis.Model.Modules.ForEach(module => new TdlFlow(module, graph).Add());
        analysis.Programs.ForEach(program => ScopePicture.AddFlow(program, graph));
        analysis.Machines.ForEach(machine => MachinePicture.AddFlow(machine, graph));

        // A task that no mode invokes has no box, though its ports may be read.
        List<Box> boxes = [.. graph.Boxes.DistinctBy(box => box.Id)];
        var ids = boxes.Select(box => box.Id).ToHashSet();
        var arrows = graph.Arrows.Where(arrow => ids.Contains(arrow.From) && ids.Contains(arrow.To)).Distinct();
        var programs = boxes.Select(box => box.Group).OfType<string>().Select(name => new BoxGroup(name, name, null));
        return new Graph(boxes, [.. arrows]) { Groups = [.. graph.Groups.Concat(programs).DistinctBy(group => group.Id)] };
    }
}
