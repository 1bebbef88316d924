namespace Giotto.ECode.Sections;

/// <summary>The built-in guards on a task's overruns and exceptions.</summary>
internal sealed class WatchSection() : TableSection<Guard>("watches")
{
    protected override IReadOnlyList<Guard> TableOf(ECodeModule module) => module.Guards;

    protected override ECodeModule WithTable(ECodeModule module, IReadOnlyList<Guard> table) =>
        module with { Guards = table };

    protected override bool HasFields(Guard entry) => entry.Watch is not null;

    protected override ByteWriter WriteFields(Guard entry, ByteWriter file) =>
        file.Byte((byte)entry.Watch!.Kind).Int(entry.Watch.Task).Int(entry.Watch.Slot);

    protected override Guard ReadFields(Guard entry, ByteReader file)
    {
        var kind = (WatchKind)file.Tag((byte)WatchKind.Exception, "a built-in guard");
        return entry with { Watch = new TaskWatch(kind, Task: file.Int(), Slot: file.Int()) };
    }
}
