namespace Giotto.ECode.Sections;

/// <summary>What the overruns and exceptions of single tasks cause.</summary>
internal sealed class PolicySection() : TableSection<TaskEntry>("policies")
{
    protected override IReadOnlyList<TaskEntry> TableOf(ECodeModule module) => module.Tasks;

    protected override ECodeModule WithTable(ECodeModule module, IReadOnlyList<TaskEntry> table) =>
        module with { Tasks = table };

    protected override bool HasFields(TaskEntry entry) => entry.Overrun != TaskOverrun.Default || entry.SkipsExceptions;

    protected override ByteWriter WriteFields(TaskEntry entry, ByteWriter file) =>
        file.Byte((byte)entry.Overrun).Flag(entry.SkipsExceptions);

    protected override TaskEntry ReadFields(TaskEntry entry, ByteReader file) => entry with
    {
        Overrun = (TaskOverrun)file.Tag((byte)TaskOverrun.Stop, "a policy for overruns"),
        SkipsExceptions = file.Flag(),
    };
}
