namespace Giotto.ECode.Sections;

/// <summary>The timing of the modes that have no instructions.</summary>
internal sealed class TimingSection() : TableSection<Mode>("timing")
{
    private const long WholeSlot = -1;

    protected override IReadOnlyList<Mode> TableOf(ECodeModule module) => module.Modes;

    protected override ECodeModule WithTable(ECodeModule module, IReadOnlyList<Mode> table) =>
        module with { Modes = table };

    protected override bool HasFields(Mode entry) => !entry.IsUnrolled;

    protected override ByteWriter WriteFields(Mode entry, ByteWriter file)
    {
        file.Long(entry.Period);
        foreach (var activity in entry.Activities())
        {
            file.Long(activity.Offset);
            _ = activity switch
            {
                Invocation invocation => file.Long(invocation.Let ?? WholeSlot).Flag(invocation.IsBackground),
                ModeSwitch change => file.Flag(change.Aborts),
                _ => file,
            };
        }

        return file;
    }

    protected override Mode ReadFields(Mode entry, ByteReader file)
    {
        var timed = entry with { Period = file.Long() };
        return timed.WithActivities([.. entry.Activities().Select(activity => Read(activity, file))]);
    }

    private static ModeActivity Read(ModeActivity activity, ByteReader file) =>
        (activity with { Offset = file.Long() }) switch
        {
            Invocation invocation => invocation with
            {
                Let = file.Long() is not WholeSlot and var let ? let : null,
                IsBackground = file.Flag(),
            },
            ModeSwitch change => change with { Aborts = file.Flag() },
            var update => update,
        };
}
