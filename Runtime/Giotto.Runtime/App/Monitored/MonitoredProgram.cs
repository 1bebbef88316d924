using Giotto.CompilerServices;
using Giotto.Isolation;
using Giotto.Kernel;
using Giotto.Tracing;

namespace Giotto.App;

/// <summary>Finds the ports and tasks of a linked machine, in any language, and describes them for monitors.</summary>
internal static class MonitoredProgram
{
    /// <summary>All ports that can have rows. The input of an instance is the port of its source.</summary>
    public static List<Port> PortsOf(Machine machine) =>
    [
        .. machine.Components
            .SelectMany(component => component.Ports
                .Concat(component.Events.Select(input => input.Row))
                .Concat(component.Events.Select(input => input.AnswerRow)))
            .OfType<Port>()
            .Distinct(),
    ];

    public static RunDescription Describe(Machine machine, bool canSet)
    {
        var events = machine.Components.SelectMany(component => component.Events)
            .Where(input => !input.IsReturn)
            .Select(input => input.Row)
            .ToHashSet();
        var ports = PortsOf(machine).Select(port => Describe(port, events.Contains(port))).DistinctBy(port => port.Name);
        var lets = machine.Components.SelectMany(component => component.JobUses)
            .Where(use => use.Let > 0)
            .ToLookup(use => use.Job.Name, use => use.Let);
        var tasks = machine.Components.SelectMany(component => component.Jobs)
            .DistinctBy(job => job.Name)
            .Select(job => Describe(job, [.. lets[job.Name].DefaultIfEmpty(-1)]));
        return new RunDescription(Environment.ProcessId, canSet, [.. ports], [.. tasks]);
    }

    private static TaskDescription Describe(Job job, List<long> lets) => new(job.Name, job.Wcet, lets.Min(), lets.Max());

    private static PortDescription Describe(Port port, bool isEvent)
    {
        var parameter = (port as IParameterPort)?.Parameter;
        TraceKind? kind = parameter is not null ? TraceKind.Parameter : isEvent ? TraceKind.Event : null;
        return new PortDescription(
            port.Name,
            kind is { } known ? RowFormatter.NameOf(known) : null,
            port.ValueType?.Name ?? "",
            port.IsText,
            parameter?.RunRefusal,
            parameter is null ? [] : ChoicesOf(port.ValueType!));
    }

    private static List<string> ChoicesOf(Type type) =>
        type.IsEnum ? [.. Enum.GetNames(type)] : type == typeof(bool) ? ["false", "true"] : [];
}
