using Giotto.Compiler.XGiotto.Checking;
using Giotto.Text;
using Giotto.XCode;

namespace Giotto.Cli.Reports;

/// <summary>What the page draws of an xGiotto program: its dataflow, and its scopes or timings.</summary>
internal static class ScopePicture
{
    public static void AddFlow(CheckedProgram program, Graph graph)
    {
        foreach (var release in program.Releases)
        {
            var task = $"{program.Name}.{release.Task.Name}";
            graph.Boxes.Add(new Box(task, "task", release.Task.Name, "") { Group = program.Name });
            var reads = release.Inputs.SelectMany(input => input.Parts()).OfType<Read>();
            foreach (var port in reads.Select(read => read.Variable))
            {
                graph.Arrows.Add(new Arrow(graph.AddPort(port.IsWritten ? "actuator" : "sensor", $"{program.Name}.{port.Name}"), task));
            }

            graph.Arrows.AddRange(release.Outputs.Select(port => new Arrow(task, graph.AddPort("actuator", $"{program.Name}.{port.Name}"))));
        }
    }

    public static Graph Reactions(CheckedProgram program)
    {
        var graph = new Graph([], []);
        graph.Boxes.AddRange(program.Blocks.Reverse().Select(block => block.Parent is null
            ? new Box($"{block.Id}", "start", Tasks(block.Body, "main"), "")
            : new Box($"{block.Id}", "mode", Tasks(block.Body, "scope"), $"until {Wait(block.Until, program)}")));
        foreach (var block in program.Blocks)
        {
            foreach (var trigger in block.Body.Flatten().OfType<Trigger>())
            {
                var label = $"{(trigger.Repeats ? "whenever" : "when")} {Wait(trigger.Wait, program)}";
                graph.Arrows.AddRange(trigger.Blocks.Select(child => new Arrow($"{block.Id}", $"{child.Id}", label)));
            }
        }

        foreach (var timing in program.Timings)
        {
            var id = $"{timing.Id}";
            graph.Boxes.Add(new Box(id, timing.Id == 0 ? "start" : "mode", timing.Name, Tasks(timing.Body, "")));
            graph.Arrows.AddRange(timing.Body.Flatten().OfType<Activate>()
                .Select(item => new Arrow(id, $"{item.Target.Id}", Wait(item.Wait, program))));
        }

        return graph;
    }

    private static string Wait(XWait wait, CheckedProgram program) => wait switch
    {
        { Period: > 0 } => $"every {Wording.Time((long)wait.Period * XModule.Tick)}",
        { Event: XModule.Time } => Wording.Time((long)wait.Count * XModule.Tick),
        { Event: XModule.None } => "now",
        _ => $"{(wait.Count > 1 ? $"{wait.Count} " : "")}{program.Events[wait.Event].Variable.Name}",
    };

    private static string Tasks(IEnumerable<Statement> body, string otherwise)
    {
        var names = body.Flatten().OfType<Release>().Select(release => release.Task.Name);
        return string.Join(", ", names.Distinct().DefaultIfEmpty(otherwise));
    }
}
