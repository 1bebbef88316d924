using System.Globalization;

namespace Giotto.XCode;

/// <summary>Prints a program's memory layout, E code and F code in the manner of the 2003 report.</summary>
internal sealed class XCodeListing(XModule module, TextWriter output)
{
    public void Write()
    {
        Line($"PROGRAM {module.Name} {{");
        Line($"  version={XCodeWriter.Tag[2..]}, dialect={(module.Dialect == Dialect.Timings ? 2003 : 2004)}, key={XCodeWriter.KeyOf(module)}");
        Section("Ports", module.Ports, (port, _) => $"{port.Name} {Size(port.Type)} {port.Address}{(port.IsSensor ? " sensor" : "")}");
        Section("Events", module.Events, (item, _) => $"{item.Name} {Size(item.Type)} {item.Address} {Source(item)}");
        Section("Tasks", module.Tasks, (task, id) =>
            $"{task.Name} entry={task.Entry}, context={task.ContextSize}, wcet={Bound(task.Wcet)}, instances={Bound(module.Bounds.InstancesOf(id))}");
        Section("Functions", module.Functions, (function, _) =>
            $"{function.Name}({string.Join(", ", function.Parameters.Select(TypeName))}) {(function.Result == XModule.None ? "void" : TypeName(function.Result))}");
        if (module.Dialect == Dialect.Scopes)
        {
            Section("Scopes", module.Scopes, (scope, id) => scope.Parent == XModule.None
                ? $"{id} main"
                : (FormattableString)$"{id} in {scope.Parent}, until {Describe(scope.Until)}{(scope.IsAsapParallel ? ", asap-parallel" : "")}");
            Section("Triggers", module.Triggers, (trigger, id) =>
                $"{id} in {trigger.Scope}, {(trigger.Repeats ? "whenever" : "when")} {Describe(trigger.Wait)} ({trigger.Address})");
        }

        Line($"Bounds: scopes={Bound(module.Bounds.Scopes)}, reactions={Bound(module.Bounds.Reactions)}");
        Section("E code", module.Code, (item, address) =>
            $"{$"({address})",-6} {item.Opcode.ToString().ToUpperInvariant(),-9} {Operands(item)}{(item.Comment.Length > 0 ? $" // {item.Comment}" : "")}");
        Section("F code", module.FCode, (item, address) => $"{$"[{address}]",-6} {item.Opcode,-9} {item.Arg1},{item.Arg2}");
        Line($"}}");
    }

    private static string Bound(int value) => value == XModule.None ? "unknown" : $"{value}";

    private static FormattableString Operands(XInstruction item) => item.Opcode switch
    {
        XOpcode.Return => $"",
        XOpcode.Schedule or XOpcode.If => $"{item.Arg1},{item.Arg2}",
        XOpcode.Future or XOpcode.FutureTe or XOpcode.FutureDe => $"{item.Arg1},{item.Arg2},{item.Arg3}",
        _ => (FormattableString)$"{item.Arg1}",
    };

    private void Line(FormattableString line) => output.WriteLine(line.ToString(CultureInfo.InvariantCulture).TrimEnd());

    private void Section<T>(string title, IReadOnlyList<T> items, Func<T, int, FormattableString> describe)
    {
        Line($"{title}: {items.Count}");
        for (var id = 0; id < items.Count; id++)
        {
            Line($"  {describe(items[id], id)}");
        }
    }

    private int? Size(int type) => module.Types.ElementAtOrDefault(type)?.Size;

    private string? TypeName(int type) => module.Types.ElementAtOrDefault(type)?.Name;

    private string? EventName(int id) => id switch { XEvent.And => "&", XEvent.Or => "|", _ => module.Events.ElementAtOrDefault(id)?.Name };

    private string Source(XEvent item) => item.Form switch
    {
        EventForm.Time => "timer",
        EventForm.Completion => "completion",
        EventForm.Composed => $"when {string.Join(" ", item.Expression.Select(EventName))}",
        _ => $"{item.Interrupt} {module.Tasks.ElementAtOrDefault(item.Task)?.Name}",
    };

    private FormattableString Describe(XWait wait)
    {
        var name = wait.Event == XModule.None ? "now" : wait.Period > 0
            ? $"{wait.Period}"
            : $"{(wait.Count > 0 ? $"{wait.Count} " : "")}{EventName(wait.Event)}";
        return $"{wait.Handling.ToString().ToLowerInvariant()} [{name}]";
    }
}
