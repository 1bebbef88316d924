using Giotto.ECode.Sections;
using static Giotto.ECode.ECodeFormat;

namespace Giotto.ECode;

internal static class ECodeWriter
{
    public static byte[] Write(ECodeModule module)
    {
        var version = VersionOf(module);
        var file = new ByteWriter().Characters(Magic + version);
        if (version == Sectioned)
        {
            SectionedFile.Write(module, file, WriteTables);
        }
        else
        {
            WriteTables(module, file);
        }

        return file.ToArray();
    }

    /// <summary>Hashes all that a client's E code and glue can depend on, the ids of public ports included.</summary>
    public static int KeyOf(ECodeModule module)
    {
        bool IsGiven(int port) =>
            module.IsTemplate && module.Ports[port].Kind is PortKind.Parameter or PortKind.TemplateInput;

        var names = module.PortNames();
        var text = new ByteWriter().Text(module.Name);
        text.List([.. module.Constants.Where(item => item.IsPublic)], item => text.Text(item.Name).Value(item.Value));
        text.List([.. module.Types.Where(type => type.IsPublic)], type => text.Text(type.Name).Type(type.Type));
        text.List(
            [.. Enumerable.Range(0, module.Ports.Count).Where(id => module.Ports[id].IsPublic || IsGiven(id))],
            id => text.Int(id).Text(names[id]).Byte((byte)module.Ports[id].Kind).Type(module.Ports[id].Type));
        if (module.IsTemplate)
        {
            text.List(module.Ports.Where((_, id) => IsGiven(id)).ToList(), port => text.Flag(port.Initial is null));
        }

        return Fnv.Checksum(text.ToArray());
    }

    private static void WriteTables(ECodeModule module, ByteWriter file)
    {
        file.Text(module.Name).Int(module.Key);
        file.Begin(Section.Imports).List(module.Imports, import => file.Text(import.Name).Int(import.Key));
        file.Begin(Section.Constants)
            .List(module.Constants, item => file.Text(item.Name).Flag(item.IsPublic).Value(item.Value));
        file.Begin(Section.Types).List(module.Types, type => file.Text(type.Name).Flag(type.IsPublic).Type(type.Type));
        file.Begin(Section.Ports).List(module.Ports, file.Port);
        file.Begin(Section.Tasks).List(module.Tasks, file.Task);
        file.Begin(Section.Drivers).List(module.Drivers, file.Driver);
        file.Begin(Section.Guards)
            .List(module.Guards, guard => file.Text(guard.Function).List(guard.Arguments, file.PortId));
        file.Begin(Section.Modes).List(module.Modes, file.Mode);
        file.Begin(Section.Code).List(module.Code, file.Instruction);
    }

    private static ByteWriter Begin(this ByteWriter file, Section section) => file.Byte((byte)section);

    private static ByteWriter Port(this ByteWriter file, Port port)
    {
        file.Text(port.Name).Flag(port.IsPublic).Type(port.Type).Byte((byte)port.Kind);
        return port.Kind switch
        {
            PortKind.Sensor => file.Function(port.Source),
            PortKind.Actuator => file.Init(port).Function(port.Setter),
            PortKind.Input => file,
            _ => file.Init(port),
        };
    }

    private static ByteWriter Function(this ByteWriter file, PortFunction? function) =>
        function is null ? file.Flag(false) : file.Flag(true).Text(function.Name).Int(function.Driver);

    private static ByteWriter Init(this ByteWriter file, Port port) =>
        port.Initial is { } value ? file.Byte((byte)InitTag.Constant).Value(value) : file.Function(port.Source);

    private static ByteWriter Task(this ByteWriter file, TaskEntry task) =>
        file.Text(task.Name).Flag(task.IsPublic).Int(task.Wcet)
            .List(task.Inputs, file.Int).List(task.Outputs, file.Int).List(task.States, file.Int);

    private static ByteWriter PortId(this ByteWriter file, PortId id) => file.Int(id.Module).Int(id.Port);

    private static ByteWriter Driver(this ByteWriter file, Driver driver) => driver switch
    {
        SetDriver set => file.Byte((byte)DriverTag.Set).Int(set.Port).Text(set.Function),
        GetDriver get => file.Byte((byte)DriverTag.Get).Int(get.Port).Text(get.Function),
        ActuatorDriver update => file.Byte((byte)DriverTag.Actuator).PortId(update.Source).Int(update.Actuator),
        CopyDriver copy => file.Byte((byte)(copy is ReleaseDriver ? DriverTag.Release : DriverTag.Switch))
            .List(copy.Sources, file.PortId).List(copy.Targets, file.Int),
        TerminateDriver terminate => file.Byte((byte)DriverTag.Terminate).Int(terminate.Task),
        StartDriver start => file.Byte((byte)DriverTag.Start).Text(start.Function).List(start.Arguments, file.Int).Int(start.Task),
        _ => file.Byte((byte)DriverTag.Stop).Int(((StopDriver)driver).Task),
    };

    private static ByteWriter Mode(this ByteWriter file, Mode mode) =>
        file.Text(mode.Name).Flag(mode.IsStart).Int(mode.IsUnrolled ? (int)mode.Period : 0).Int(mode.Begin)
            .List(mode.Invocations, item => file.Int(item.Frequency).Int(item.Guard).Int(item.Task).Int(item.Driver))
            .List(mode.Updates, item => file.Int(item.Frequency).Int(item.Guard).Int(item.Driver))
            .List(mode.Switches, item => file.Int(item.Frequency).Int(item.Guard).Int(item.Target).Int(item.Driver));

    private static ByteWriter Instruction(this ByteWriter file, Instruction item) =>
        file.Byte((byte)item.Opcode).Int(item.Arg1).Int(item.Arg2).Int(item.Arg3).Text(item.Comment);
}
