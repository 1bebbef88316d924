namespace Giotto.ECode.Sections;

/// <summary>A section without content, whose presence is all that it says.</summary>
internal abstract class MarkSection(string name) : ExtensionSection(name)
{
    public override void Write(ECodeModule module, ByteWriter file)
    {
    }
}

internal sealed class TemplateSection() : MarkSection("template")
{
    public override bool IsNeeded(ECodeModule module) => module.IsTemplate;

    public override ECodeModule Read(ECodeModule module, ByteReader file) => module with { IsTemplate = true };
}

/// <summary>Says that the tables hold kinds of ports, constants or types that ECG1 does not have.</summary>
internal sealed class KindsSection() : MarkSection("kinds")
{
    public override bool IsNeeded(ECodeModule module) =>
        module.Ports.Any(IsOfNewKind)
        || module.Constants.Any(constant => constant.Value is MemberValue)
        || module.Types.Any(type => type.Type.IsCSharpName);

    public override ECodeModule Read(ECodeModule module, ByteReader file) => module;

    private static bool IsOfNewKind(Port port) =>
        port.Kind > PortKind.State || port.Type.IsCSharpName || port.Initial is MemberValue || port.Safe is MemberValue;
}
