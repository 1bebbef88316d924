namespace Giotto.ECode.Sections;

/// <summary>The instances of a module, with their arguments.</summary>
internal sealed class InstanceSection() : ExtensionSection("instances")
{
    public override bool IsNeeded(ECodeModule module) => module.Instances.Count > 0;

    public override void Write(ECodeModule module, ByteWriter file) => file.List(module.Instances, instance => file
        .Text(instance.Name)
        .Int(instance.Import)
        .List(instance.Arguments, argument => Write(argument, file))
        .List(instance.Inputs, input => file.Int(input.Port).Int(input.Source.Module).Int(input.Source.Port)));

    public override ECodeModule Read(ECodeModule module, ByteReader file) => module with
    {
        Instances = file.List(() => new Instance(
            file.Text(),
            file.Int(),
            file.List(() => new Argument(file.Int(), file.Flag() ? file.TdlValue() : null)),
            file.List(() => new Connection(file.Int(), new PortId(file.Int(), file.Int()))))),
    };

    private static ByteWriter Write(Argument argument, ByteWriter file) => argument.Value is { } value
        ? file.Int(argument.Port).Flag(true).Value(value)
        : file.Int(argument.Port).Flag(false);
}
