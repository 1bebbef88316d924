using Giotto.ECode.Sections;
using static Giotto.ECode.ECodeFormat;

namespace Giotto.ECode;

internal static class ECodeReader
{
    /// <summary>Reads a module in which every id is in range.</summary>
    /// <exception cref="InvalidDataException">The message completes "The file cannot be read: …".</exception>
    public static ECodeModule Read(byte[] bytes)
    {
        var file = new ByteReader(bytes);
        var tag = bytes.Length < 4 ? "" : new string([(char)file.Byte(), (char)file.Byte(), (char)file.Byte(), (char)file.Byte()]);
        if (!tag.StartsWith(Magic, StringComparison.Ordinal) || !tag.All(c => c is >= '0' and <= 'Z'))
        {
            throw new InvalidDataException("it is not E code");
        }

        var version = tag[Magic.Length..];
        if (version is not (Standard or Extended or Sectioned))
        {
            const string Known = $"{Magic}{Standard}, {Magic}{Extended} and {Magic}{Sectioned}";
            throw new InvalidDataException($"it has the format {tag}, and this release reads {Known}");
        }

        var module = version == Sectioned ? SectionedFile.Read(file, ReadTables) : ReadTables(file);
        if (VersionOf(module) != version)
        {
            throw new InvalidDataException($"it is damaged: its content is not of the format {tag}");
        }

        ECodeVerifier.Verify(module);
        return module;
    }

    private static ECodeModule ReadTables(ByteReader file)
    {
        var module = new ECodeModule(file.Text(), file.Int())
        {
            Imports = file.Begin(Section.Imports).List(() => new ModuleImport(file.Text(), file.Int())),
            Constants = file.Begin(Section.Constants).List(() => new Constant(file.Text(), file.Flag(), file.TdlValue())),
            Types = file.Begin(Section.Types).List(() => new NamedType(file.Text(), file.Flag(), file.Type())),
            Ports = file.Begin(Section.Ports).List(file.Port),
            Tasks = file.Begin(Section.Tasks).List(file.Task),
            Drivers = file.Begin(Section.Drivers).List(file.Driver),
            Guards = file.Begin(Section.Guards).List(() => new Guard(file.Text(), file.List(file.PortId))),
            Modes = file.Begin(Section.Modes).List(file.Mode),
            Code = file.Begin(Section.Code).List(file.Instruction),
        };
        return file.AtEnd ? module : throw file.Damaged("bytes follow the last instruction");
    }

    private static ByteReader Begin(this ByteReader file, Section section) =>
        file.Byte() == (byte)section ? file : throw file.Damaged($"the section '{section}' should begin here");

    private static Port Port(this ByteReader file)
    {
        var port = new Port(
            file.Text(), file.Flag(), file.Type(), (PortKind)file.Tag((byte)PortKind.Constant, "a kind of port"));
        return port.Kind switch
        {
            PortKind.Sensor => port with { Source = file.Flag() ? file.Function() : null },
            PortKind.Actuator => file.Init(port) with { Setter = file.Flag() ? file.Function() : null },
            PortKind.Input => port,
            _ => file.Init(port),
        };
    }

    private static PortFunction Function(this ByteReader file) => new(file.Text(), file.Int());

    private static Port Init(this ByteReader file, Port port) => (InitTag)file.Tag((byte)InitTag.Constant, "a kind of initial value") switch
    {
        InitTag.Function => port with { Source = file.Function() },
        InitTag.Constant => port with { Initial = file.TdlValue() },
        _ => port,
    };

    private static TaskEntry Task(this ByteReader file) =>
        new(file.Text(), file.Flag(), file.Int(), file.List(file.Int), file.List(file.Int), file.List(file.Int));

    private static PortId PortId(this ByteReader file) => new(file.Int(), file.Int());

    private static Driver Driver(this ByteReader file) => (DriverTag)file.Tag((byte)DriverTag.Switch, "a kind of driver") switch
    {
        DriverTag.Set => new SetDriver(file.Int(), file.Text()),
        DriverTag.Get => new GetDriver(file.Int(), file.Text()),
        DriverTag.Actuator => new ActuatorDriver(file.PortId(), file.Int()),
        DriverTag.Release => new ReleaseDriver(file.List(file.PortId), file.List(file.Int)),
        DriverTag.Terminate => new TerminateDriver(file.Int()),
        DriverTag.Start => new StartDriver(file.Text(), file.List(file.Int), file.Int()),
        DriverTag.Stop => new StopDriver(file.Int()),
        _ => new SwitchDriver(file.List(file.PortId), file.List(file.Int)),
    };

    private static Mode Mode(this ByteReader file) => new(
        file.Text(),
        file.Flag(),
        file.Int(),
        file.Int(),
        file.List(() => new Invocation(file.Int(), file.Int(), file.Int(), file.Int())),
        file.List(() => new Update(file.Int(), file.Int(), file.Int())),
        file.List(() => new ModeSwitch(file.Int(), file.Int(), file.Int(), file.Int())));

    private static Instruction Instruction(this ByteReader file) =>
        new((Opcode)file.Tag((byte)Opcode.Switch, "an opcode"), file.Int(), file.Int(), file.Int(), file.Text());
}
