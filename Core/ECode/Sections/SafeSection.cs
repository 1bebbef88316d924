namespace Giotto.ECode.Sections;

/// <summary>The safe values of actuators.</summary>
internal sealed class SafeSection() : TableSection<Port>("safe")
{
    protected override IReadOnlyList<Port> TableOf(ECodeModule module) => module.Ports;

    protected override ECodeModule WithTable(ECodeModule module, IReadOnlyList<Port> table) =>
        module with { Ports = table };

    protected override bool HasFields(Port entry) => entry.Safe is not null;

    protected override ByteWriter WriteFields(Port entry, ByteWriter file) => file.Value(entry.Safe!);

    protected override Port ReadFields(Port entry, ByteReader file) => entry with { Safe = file.TdlValue() };
}
