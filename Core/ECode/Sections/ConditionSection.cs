namespace Giotto.ECode.Sections;

/// <summary>The guards that are no calls, but boolean ports, comparisons or combinations of other guards.</summary>
internal sealed class ConditionSection() : TableSection<Guard>("conditions")
{
    protected override IReadOnlyList<Guard> TableOf(ECodeModule module) => module.Guards;

    protected override ECodeModule WithTable(ECodeModule module, IReadOnlyList<Guard> table) =>
        module with { Guards = table };

    protected override bool HasFields(Guard entry) => entry.Operator != GuardOperator.Call;

    protected override ByteWriter WriteFields(Guard entry, ByteWriter file) =>
        file.Byte((byte)entry.Operator).List(entry.Operands, file.Int);

    protected override Guard ReadFields(Guard entry, ByteReader file) => entry with
    {
        Operator = (GuardOperator)file.Tag((byte)GuardOperator.Or, "an operator"),
        Operands = file.List(file.Int),
    };
}
