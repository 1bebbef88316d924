using Giotto.CompilerServices;

namespace Giotto.Kernel;

/// <summary>Something that rows of an inputs file can set.</summary>
internal interface IInput
{
    bool IsText { get; }

    /// <summary>Reads a value, and takes it if <paramref name="apply"/> is set.</summary>
    void Parse(ValueText text, bool apply);
}

/// <summary>An input that depends on the time of a row.</summary>
internal interface ITimedInput : IInput
{
    /// <summary>Is told the time of the row that it will read next.</summary>
    /// <returns>Why it cannot have a row then, or null.</returns>
    string? TakeTime(long time);
}

/// <summary>An event that can come from outside a component, with room for the value of one occurrence.</summary>
internal abstract class EventInput(Component owner, int id, string name, int size) : IInput
{
    public Component Owner { get; } = owner;

    public int Id { get; } = id;

    /// <summary>The name in traces.</summary>
    public string Name { get; } = name;

    public byte[] Value { get; } = new byte[size];

    /// <summary>Whether the program derives it from others, so that its rows in an inputs file are passed over.</summary>
    public bool IsDerived { get; init; }

    /// <summary>Whether it says that a scheduled call has returned.</summary>
    public virtual bool IsReturn => false;

    /// <summary>Whether the inputs file has rows for it, which then replace all its other sources.</summary>
    public bool IsReplayed { get; set; }

    /// <summary>The port that shows its value in a trace, if it has one there.</summary>
    public virtual Port? Row => null;

    /// <summary>The port that shows what the program answers, if it does.</summary>
    public virtual Port? AnswerRow => null;

    public bool IsText => false;

    public abstract void Parse(ValueText text, bool apply);
}
