using Giotto.Compiler.Analysis;
using Giotto.Compiler.XGiotto.Checking;
using Giotto.Text;
using Giotto.XCode;

namespace Giotto.Cli.Reports;

/// <summary>What the page draws of a program: its dataflow, its modes and, for xGiotto, its scopes or timings.</summary>
internal static class ProgramPicture
{
    public static object Of(TimingAnalysis analysis) => new
    {
        flow = Flow(analysis),
        modules = analysis.Model.Modules.Where(module => module.Modes.Count > 0).Select(module => new
        {
            name = module.Name,
            node = analysis.NodeOf(module.Name),
            graph = new Graph(
                [.. module.Modes.Select(mode => new Box(mode.Name, mode.IsStart ? "start" : "mode", mode.Name, Wording.Time(mode.Period)))],
                [.. module.Modes.SelectMany(mode => mode.Switches.Select(item => new Arrow(mode.Name, item.Target, item.Guard)))]),
            modes = module.Modes.Select(mode => new
            {
                name = mode.Name,
                period = mode.Period,
                slots = mode.Slots.Select(slot => new { task = slot.Task.Name, let = slot.Let, wcet = slot.Task.Wcet, guarded = slot.IsGuarded }),
            }),
        }).Concat<object>(analysis.Programs.Select(program => (program.Name, Graph: Reactions(program)))
            .Concat(analysis.Machines.Select(machine => (machine.Name, Graph: MachinePicture.Triggers(machine))))
            .Select(program => new { name = program.Name, node = analysis.NodeOf(program.Name), graph = program.Graph, modes = Array.Empty<int>() })),
    };

    private static Graph Flow(TimingAnalysis analysis)
    {
        var graph = new Graph([], []);
        void Link(string kind, string port, string task, bool isInput)
        {
            graph.Boxes.Add(new Box(port, kind, port[(port.LastIndexOf('.') + 1)..], port[..port.LastIndexOf('.')]));
            graph.Arrows.Add(isInput ? new Arrow(port, task) : new Arrow(task, port));
        }

        foreach (var task in analysis.Model.Modules.SelectMany(module => module.Tasks).Where(task => task.Slots.Count > 0))
        {
            var lets = string.Join(" / ", task.Slots.Select(slot => slot.Let).Distinct().Order().Select(Wording.Time));
            graph.Boxes.Add(new Box(task.Name, "task", task.Name[(task.Module.Name.Length + 1)..], $"{task.Module.Name} · {lets}"));
            graph.Arrows.AddRange(task.Readers.Select(reader => new Arrow(task.Name, reader.Name)));
            task.Sensors.ToList().ForEach(sensor => Link("sensor", sensor, task.Name, isInput: true));
            task.Actuators.ToList().ForEach(actuator => Link("actuator", actuator, task.Name, isInput: false));
        }

        foreach (var (program, release) in analysis.Programs.SelectMany(program => program.Releases.Select(release => (program.Name, release))))
        {
            var task = $"{program}.{release.Task.Name}";
            graph.Boxes.Add(new Box(task, "task", release.Task.Name, program));
            release.Inputs.SelectMany(input => input.Parts()).OfType<Read>().ToList()
                .ForEach(read => Link(read.Variable.IsWritten ? "actuator" : "sensor", $"{program}.{read.Variable.Name}", task, isInput: true));
            release.Outputs.ToList().ForEach(port => Link("actuator", $"{program}.{port.Name}", task, isInput: false));
        }

        analysis.Machines.ForEach(machine => MachinePicture.AddFlow(machine, graph));
        return new Graph([.. graph.Boxes.DistinctBy(box => box.Id)], [.. graph.Arrows.Distinct()]);
    }

    private static Graph Reactions(CheckedProgram program)
    {
        string Wait(XWait wait) => wait.Period > 0 ? $"every {Wording.Time((long)wait.Period * XModule.Tick)}"
            : wait.Event == XModule.Time ? Wording.Time((long)wait.Count * XModule.Tick)
            : wait.Event == XModule.None ? "now"
            : $"{(wait.Count > 1 ? $"{wait.Count} " : "")}{program.Events[wait.Event].Variable.Name}";
        static string Tasks(IEnumerable<Statement> body, string otherwise) =>
            string.Join(", ", body.Flatten().OfType<Release>().Select(release => release.Task.Name).Distinct().DefaultIfEmpty(otherwise));

        return new Graph(
            [
                .. program.Blocks.Reverse().Select(block => block.Parent is null
                    ? new Box($"{block.Id}", "start", Tasks(block.Body, "main"), "")
                    : new Box($"{block.Id}", "mode", Tasks(block.Body, "scope"), $"until {Wait(block.Until)}")),
                .. program.Timings.Select(timing => new Box($"{timing.Id}", timing.Id == 0 ? "start" : "mode", timing.Name, Tasks(timing.Body, ""))),
            ],
            [
                .. program.Blocks.SelectMany(block => block.Body.Flatten().OfType<Trigger>().SelectMany(trigger => trigger.Blocks
                    .Select(child => new Arrow($"{block.Id}", $"{child.Id}", $"{(trigger.Repeats ? "whenever" : "when")} {Wait(trigger.Wait)}")))),
                .. program.Timings.SelectMany(timing =>
                    timing.Body.Flatten().OfType<Activate>().Select(item => new Arrow($"{timing.Id}", $"{item.Target.Id}", Wait(item.Wait)))),
            ]);
    }
}
