namespace Giotto.ECode.Sections;

/// <summary>The places in the tables that have the value of a parameter.</summary>
internal sealed class UseSection() : ExtensionSection("uses")
{
    public override bool IsNeeded(ECodeModule module) => module.Uses.Count > 0;

    public override void Write(ECodeModule module, ByteWriter file) =>
        file.List(module.Uses, use => file.Byte((byte)use.Quantity).Int(use.Owner).Int(use.Item).Int(use.Parameter));

    public override ECodeModule Read(ECodeModule module, ByteReader file) => module with
    {
        Uses = file.List(() => new ParameterUse(
            (Quantity)file.Tag((byte)Quantity.Argument, "a use of a parameter"), file.Int(), file.Int(), file.Int())),
    };
}
