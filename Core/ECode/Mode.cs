namespace Giotto.ECode;

/// <summary>A mode. <paramref name="Begin"/> is the address of its instructions, or -1 if it has none.</summary>
internal sealed record Mode(
    string Name,
    bool IsStart,
    long Period,
    int Begin,
    IReadOnlyList<Invocation> Invocations,
    IReadOnlyList<Update> Updates,
    IReadOnlyList<ModeSwitch> Switches)
{
    /// <summary>The mode that the format reserves for a module's stand-in on another node.</summary>
    public const string StubName = "<stub>";

    public bool IsStub => Name == StubName;

    public bool IsUnrolled => Begin != ECodeModule.None;

    public bool IsEmpty => Invocations.Count + Updates.Count + Switches.Count == 0;

    /// <summary>The invocations, the updates and the switches. An activity's number is its place in this list.</summary>
    public IReadOnlyList<ModeActivity> Activities() => [.. Invocations, .. Updates, .. Switches];

    public Mode WithActivities(IReadOnlyList<ModeActivity> activities) => this with
    {
        Invocations = [.. activities.OfType<Invocation>()],
        Updates = [.. activities.OfType<Update>()],
        Switches = [.. activities.OfType<ModeSwitch>()],
    };

    public Rhythm RhythmOf(ModeActivity activity) => new(Period, activity.Frequency, activity.Offset);

    /// <summary>The LET of an invocation. Where its slots differ by a microsecond, this is the shorter one.</summary>
    public long ShortestLetOf(Invocation invocation) => invocation.Let ?? RhythmOf(invocation).ShortestSlot;

    /// <summary>The end of the LET that begins in a slot, counted from the entry of the mode.</summary>
    public long EndOf(Invocation invocation, long slot) =>
        invocation.Let is { } let ? RhythmOf(invocation).At(slot) + let : RhythmOf(invocation).At(slot + 1);
}

internal abstract record ModeActivity(int Frequency, int Guard, int Driver)
{
    public long Offset { get; init; }

    /// <summary>The first slot at whose beginning it happens. No update or switch happens at the entry of a mode.</summary>
    public int FirstSlot => this is Invocation || Offset > 0 ? 0 : 1;
}

internal sealed record Invocation(int Frequency, int Guard, int Task, int Driver)
    : ModeActivity(Frequency, Guard, Driver)
{
    /// <summary>Null if the LET ends where the next slot begins.</summary>
    public long? Let { get; init; }

    /// <summary>Whether it has no LET, and publishes at the beginning of the first slot after it has finished.</summary>
    public bool IsBackground { get; init; }
}

internal sealed record Update(int Frequency, int Guard, int Driver) : ModeActivity(Frequency, Guard, Driver);

internal sealed record ModeSwitch(int Frequency, int Guard, int Target, int Driver)
    : ModeActivity(Frequency, Guard, Driver)
{
    /// <summary>Whether it may fall inside a LET, and then cancels that invocation.</summary>
    public bool Aborts { get; init; }

    public bool Cancels(Invocation invocation) => Aborts || invocation.IsBackground;
}
