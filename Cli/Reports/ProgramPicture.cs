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
        foreach (var task in analysis.Model.Modules.SelectMany(module => module.Tasks))
        {
            AddFlow(task, graph);
        }

        analysis.Programs.ForEach(program => ScopePicture.AddFlow(program, graph));
        analysis.Machines.ForEach(machine => MachinePicture.AddFlow(machine, graph));
        return new Graph([.. graph.Boxes.DistinctBy(box => box.Id)], [.. graph.Arrows.Distinct()]);
    }

    private static void AddFlow(TimedTask task, Graph graph)
    {
        if (task.Slots.Count == 0)
        {
            return;
        }

        var lets = task.Slots
            .OrderBy(slot => slot.Let)
            .Select(slot => slot.IsBackground ? "background" : Wording.Time(slot.Let))
            .Distinct();
        graph.Boxes.Add(new Box(task.Name, "task", task.OwnName, $"{task.Module.Name} · {string.Join(" / ", lets)}"));
        graph.Arrows.AddRange(task.Readers.Select(reader => new Arrow(task.Name, reader.Name)));
        task.Sensors.ToList().ForEach(sensor => graph.AddInput("sensor", sensor, task.Name));
        task.Actuators.ToList().ForEach(actuator => graph.AddOutput(task.Name, actuator));
    }
}
