using Giotto.Compiler.Analysis;

namespace Giotto.Cli.Tuning.Model;

/// <summary>Makes the knob of an activity when it is first asked for.</summary>
/// <param name="model">The program.</param>
/// <param name="findPlace">Where an activity is written, or null if that is not among the sources.</param>
/// <param name="mayChangeLet">Whether an invocation may get another LET.</param>
internal sealed class KnobSet(
    TimingModel model, Func<TimedActivity, WrittenActivity?> findPlace, Func<Slot, bool> mayChangeLet)
{
    private readonly Dictionary<TimedActivity, Knob> _knobs = [];

    private readonly ILookup<(string Code, string Subject), TimedActivity> _namesakes = model.Modules
        .SelectMany(module => module.Modes)
        .SelectMany(mode => mode.Slots.Where(slot => !slot.IsBackground).Concat<TimedActivity>(mode.Updates))
        .ToLookup(NameOf);

    public List<Knob> All { get; } = [];

    /// <summary>Null if no chain has asked for it.</summary>
    public Knob? Find(TimedActivity activity) => _knobs.GetValueOrDefault(activity);

    public Knob Of(TimedActivity activity)
    {
        if (Find(activity) is { } known)
        {
            return known;
        }

        // A chain's figures are exact only while its windows are the same in all modes, so those stay together.
        var modes = _namesakes[NameOf(activity)].ToLookup(other => other.Mode.Name);
        var own = modes[activity.Mode.Name].ToList();
        var alike = modes.Where(mode => AreAlike([.. mode], own)).ToList();
        List<TimedActivity> members = [.. alike.SelectMany(mode => mode)];
        var knob = new Knob(
            All.Count,
            members,
            [.. alike.Select(mode => findPlace(mode.First())).OfType<WrittenActivity>()],
            members.TrueForAll(member => member is Slot slot && mayChangeLet(slot)));
        All.Add(knob);
        members.ForEach(member => _knobs[member] = knob);
        return knob;
    }

    private static (string Code, string Subject) NameOf(TimedActivity activity) =>
        (activity.Mode.Module.Code.Name, WrittenActivity.SubjectOf(activity));

    private bool AreAlike(List<TimedActivity> first, List<TimedActivity> second)
    {
        (bool, bool, bool)? FormOf(TimedActivity activity) =>
            findPlace(activity) is { } place ? (place.HasLet, place.IsOffsetNamed, place.IsLetNamed) : null;

        return FormOf(first[0]) == FormOf(second[0])
            && first.Select(item => item.Window).SequenceEqual(second.Select(item => item.Window));
    }
}
