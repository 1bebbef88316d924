using Giotto.Compiler.Analysis;
using Giotto.ECode;
using Giotto.Tdl;
using Giotto.Text;

namespace Giotto.Cli.Reports;

/// <summary>Adds the dataflow of one TDL module or instance to a graph: its tasks, ports, guards and switches.</summary>
internal sealed class TdlFlow(TimedModule module, Graph graph)
{
    private readonly ECodeModule _code = module.Code;

    public void Add()
    {
        var parent = module.Origin.Parent;
        var title = parent is null ? module.Name : $"{module.Name[(parent.Name.Length + 1)..]} ({_code.Name})";
        graph.Groups.Add(new BoxGroup(module.Name, title, parent?.Name));
        graph.Boxes.AddRange(module.Tasks.Where(task => task.Slots.Count > 0).Select(BoxOf));
        var reachable = module.Modes.Select(mode => mode.Name).ToHashSet();
        foreach (var mode in _code.Modes.Where(mode => reachable.Contains(mode.Name)))
        {
            foreach (var activity in mode.Activities())
            {
                Add(mode, activity);
            }
        }
    }

    private static Box BoxOf(TimedTask task)
    {
        var lets = task.Slots
            .OrderBy(slot => slot.Let)
            .Select(slot => slot.IsBackground ? "background" : Wording.Time(slot.Let))
            .Distinct();
        return new Box(task.Name, "task", task.OwnName, string.Join(" / ", lets)) { Group = task.Module.Name };
    }

    private void Add(Mode mode, ModeActivity activity)
    {
        var driver = _code.Drivers.ElementAtOrDefault(activity.Driver);
        var target = activity switch
        {
            Invocation invocation => module.Tasks[invocation.Task].Name,
            ModeSwitch change => AddSwitch(mode, change, driver as CopyDriver),
            _ => driver is ActuatorDriver update ? BoxOf(new PortPlace(module.Origin, update.Actuator)) : null,
        };
        if (target is null)
        {
            return;
        }

        graph.Arrows.AddRange(BoxesOf(driver?.Reads ?? []).Select(source => new Arrow(source, target)));
        if (activity.Guard != ECodeModule.None)
        {
            // A switch shows its own condition.
            var reader = activity is ModeSwitch ? target : AddGuard(activity.Guard, target);
            graph.Arrows.AddRange(InputsOf(activity.Guard).Select(source => new Arrow(source, reader) { IsControl = true }));
        }
    }

    private string AddSwitch(Mode mode, ModeSwitch change, CopyDriver? assignments)
    {
        var title = $"{mode.Name} → {_code.Modes[change.Target].Name}";
        var condition = change.Guard == ECodeModule.None ? "" : $"if {module.GuardAsText(change.Guard)}";
        var detail = change.Aborts ? $"abort {condition}".TrimEnd() : condition;
        var id = $"{module.Name} {title} {detail}";
        graph.Boxes.Add(new Box(id, "switch", title, detail) { Group = module.Name });
        var targets = (assignments?.Targets ?? []).Select(port => BoxOf(new PortPlace(module.Origin, port)));
        graph.Arrows.AddRange(targets.OfType<string>().Select(target => new Arrow(id, target)));
        return id;
    }

    private string AddGuard(int guard, string target)
    {
        var title = $"if {module.GuardAsText(guard)}";
        var id = $"{module.Name} {title}";
        graph.Boxes.Add(new Box(id, "guard", title, "") { Group = module.Name });
        graph.Arrows.Add(new Arrow(id, target) { IsControl = true });
        return id;
    }

    private IEnumerable<string> InputsOf(int id)
    {
        var guard = _code.Guards[id];
        return guard.Watch is { } watch
            ? [module.Tasks[watch.Task].Name]
            : BoxesOf(guard.Arguments).Concat(guard.Operands.SelectMany(InputsOf));
    }

    private List<string> BoxesOf(IEnumerable<PortId> ports) =>
        [.. ports.Select(module.Origin.Locate).OfType<PortPlace>().Select(BoxOf).OfType<string>()];

    // A task stands for its ports. Parameters and constants have no box.
    private string? BoxOf(PortPlace place) => place.Declaration.Kind switch
    {
        PortKind.Sensor => graph.AddPort("sensor", $"{place.Module.Name}.{place.Declaration.Name}"),
        PortKind.Actuator => graph.AddPort("actuator", $"{place.Module.Name}.{place.Declaration.Name}"),
        PortKind.Output or PortKind.State when place.Module.Code.Tasks.FirstOrDefault(task => task.Ports.Contains(place.Port)) is { } owner =>
            $"{place.Module.Name}.{owner.Name}",
        _ => null,
    };
}
