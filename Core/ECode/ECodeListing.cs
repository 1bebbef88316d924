using System.Globalization;

namespace Giotto.ECode;

/// <summary>Prints a module as the decoder of the TDL report does.</summary>
internal static class ECodeListing
{
    public static void Write(ECodeModule module, TextWriter output)
    {
        void Line(FormattableString line) => output.WriteLine(line.ToString(CultureInfo.InvariantCulture));

        void Section<T>(string title, IReadOnlyList<T> items, Func<T, FormattableString> describe, bool numbered = true)
        {
            output.WriteLine(title);
            for (var id = 0; id < items.Count; id++)
            {
                Line(numbered ? $"  [{id,2}] {describe(items[id])}" : (FormattableString)$"  {describe(items[id])}");
            }
        }

        Line($"{(module.IsTemplate ? "TEMPLATE" : "MODULE")} {module.Name} {{");
        Line($"  version={ECodeFormat.VersionOf(module)}");
        Line($"  key={module.Key}");
        Section("IMPORTS", module.Imports, import => $"moduleName={import.Name}, key={import.Key}");
        Section("CONSTS", module.Constants, item => $"{Public(item.IsPublic)}{item.Name} = {item.Value}", numbered: false);
        Section("TYPES", module.Types, type => $"{Public(type.IsPublic)}{type.Name} = {type.Type}", numbered: false);
        Section("PORTS", module.Ports, Describe);
        Section("TASKS", module.Tasks, Describe);
        Section("DRIVERS", module.Drivers, Describe);
        Section("GUARDS", module.Guards, Describe);
        if (module.Instances.Count > 0)
        {
            Section("INSTANCES", module.Instances, Describe);
        }

        if (module.Uses.Count > 0)
        {
            Section("USES", module.Uses, Describe, numbered: false);
        }

        output.WriteLine("MODES");
        for (var id = 0; id < module.Modes.Count; id++)
        {
            var mode = module.Modes[id];
            Line($"  [{id,2}] name={mode.Name}, start={Lower(mode.IsStart)}, period={mode.Period}, pcBegin={mode.Begin}");
            foreach (var activity in Activities(mode))
            {
                Line($"       {activity}");
            }
        }

        Section("ECODES", module.Code, item => $"{Describe(item)}{(item.Comment.Length > 0 ? " //" : "")}{item.Comment}");
        output.WriteLine("}");
    }

    private static string Public(bool isPublic) => isPublic ? "public " : "";

    private static string Lower(object value) => value.ToString().ToLowerInvariant();

    private static string Ids(IEnumerable<int> ids) => string.Concat(ids.Select(id => $" {id}"));

    private static string Describe(PortId id) => id.IsOwn ? $".{id.Port}" : $"{id.Module}.{id.Port}";

    private static FormattableString Describe(Port port)
    {
        var safe = port.Safe is null ? "" : $", safe={port.Safe}";
        return port.Kind switch
        {
            PortKind.Constant => $"constant {port.Type} {port.Initial}",
            PortKind.TemplateInput => $"template input {port.Type} {port.Name}",
            PortKind.Parameter when port.Initial is { } value => $"parameter {port.Type} {port.Name} = {value}",
            _ => (FormattableString)$"{Public(port.IsPublic)}{Lower(port.Kind)} {port.Type} {port.Name}{safe}",
        };
    }

    private static FormattableString Describe(Guard guard)
    {
        var parts = string.Join(" ", guard.Arguments.Select(Describe).Concat(guard.Operands.Select(id => $"#{id}")));
        return guard.Watch is { } watch
            ? $"{guard.Function}, taskID={watch.Task}, slot={watch.Slot}"
            : (FormattableString)$"{guard.Function}{guard.Operator.Sign()}({parts})";
    }

    private static FormattableString Describe(Instance instance)
    {
        var arguments = instance.Arguments.Select(argument => $" {argument.Port}={argument.Value?.ToString() ?? "?"}");
        var inputs = instance.Inputs.Select(input => $" {input.Port}:={Describe(input.Source)}");
        var given = $"parameters{string.Concat(arguments)}, inputs{string.Concat(inputs)}";
        return $"{instance.Name}, importID={instance.Import}, {given}";
    }

    private static FormattableString Describe(ParameterUse use)
    {
        var item = use.Item == ECodeModule.None ? "" : $".{use.Item}";
        return $"{Lower(use.Quantity)} of {use.Owner}{item} = port {use.Parameter}";
    }

    private static FormattableString Timing(ModeActivity activity)
    {
        var offset = activity.Offset > 0 ? $", offset={activity.Offset}" : "";
        var manner = activity switch
        {
            Invocation { IsBackground: true } => ", background",
            Invocation { Let: { } let } => $", let={let}",
            ModeSwitch { Aborts: true } => ", abort",
            _ => "",
        };
        return $"freq={activity.Frequency}{offset}{manner}, guardID={activity.Guard}";
    }

    private static FormattableString Describe(TaskEntry task)
    {
        var wcet = task.Wcet == ECodeModule.None ? "unknown" : $"{task.Wcet}";
        var ports = $"input{Ids(task.Inputs)}, output{Ids(task.Outputs)}, state{Ids(task.States)}";
        var overrun = task.Overrun == TaskOverrun.Default ? "" : $", overrun={Lower(task.Overrun)}";
        var exception = task.SkipsExceptions ? ", exception=skip" : "";
        return $"{Public(task.IsPublic)}{task.Name}, wcet={wcet}{overrun}{exception}, {ports}";
    }

    private static FormattableString Describe(Driver driver) => driver switch
    {
        SetDriver set => $"set, portID={set.Port}, uses={set.Function}",
        GetDriver get => $"get, portID={get.Port}, uses={get.Function}",
        ActuatorDriver update => $"actuator, {update.Actuator} := {Describe(update.Source)}",
        CopyDriver copy => $"{(copy is ReleaseDriver ? "release" : "switch")}{Assignments(copy)}",
        TerminateDriver terminate => $"terminate, taskID = {terminate.Task}",
        StartDriver start => $"start, taskID={start.Task}, {start.Function}({Ids(start.Arguments)})",
        _ => (FormattableString)$"stop, taskID = {((StopDriver)driver).Task}",
    };

    private static string Assignments(CopyDriver copy) =>
        string.Concat(copy.Targets.Zip(copy.Sources, (target, source) => $" {target}:={Describe(source)}"));

    private static IEnumerable<FormattableString> Activities(Mode mode) =>
    [
        .. mode.Invocations.Select(FormattableString (item) =>
            $"task: {Timing(item)}, taskID={item.Task}, releaseDriverID={item.Driver}"),
        .. mode.Updates.Select(FormattableString (item) =>
            $"actuator: {Timing(item)}, actuatorDriverID={item.Driver}"),
        .. mode.Switches.Select(FormattableString (item) =>
            $"mode: {Timing(item)}, targetID={item.Target}, switchDriverID={item.Driver}"),
    ];

    private static FormattableString Describe(Instruction item) => item.Opcode switch
    {
        Opcode.Future or Opcode.If => $"{Lower(item.Opcode)} {item.Arg1}, {item.Arg2}, {item.Arg3}",
        Opcode.Nop or Opcode.Return => $"{Lower(item.Opcode)}",
        _ => (FormattableString)$"{Lower(item.Opcode)} {item.Arg1}",
    };
}
