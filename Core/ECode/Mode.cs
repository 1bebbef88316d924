namespace Giotto.ECode;

internal sealed record Mode(
    string Name,
    bool IsStart,
    int Period,
    int Begin,
    IReadOnlyList<Invocation> Invocations,
    IReadOnlyList<Update> Updates,
    IReadOnlyList<ModeSwitch> Switches)
{
    /// <summary>The mode that the format reserves for a module's stand-in on another node.</summary>
    public const string StubName = "<stub>";

    public bool IsStub => Name == StubName;

    public bool IsEmpty => Invocations.Count + Updates.Count + Switches.Count == 0;
}

internal sealed record Invocation(int Frequency, int Guard, int Task, int Driver);

internal sealed record Update(int Frequency, int Guard, int Driver);

internal sealed record ModeSwitch(int Frequency, int Guard, int Target, int Driver);
