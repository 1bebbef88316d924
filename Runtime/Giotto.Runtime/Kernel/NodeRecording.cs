namespace Giotto.Kernel;

/// <summary>
/// Where a simulated node meets an inputs file. Under the policy to hold, what a node got from the others is an input
/// like any other: its trace has a row for each, and a replay takes them from there.
/// </summary>
internal sealed class NodeRecording
{
    /// <summary>The kind of the row with which a node begins to record.</summary>
    public const string JoinedKind = "joined";

    public const string ReceivedKind = "received";

    /// <summary>The name in its <see cref="JoinedKind"/> row.</summary>
    public required string RowName { get; init; }

    /// <summary>Whether the node has no bus, and so can only replay.</summary>
    public required bool IsAlone { get; init; }

    /// <summary>
    /// Once the machine is linked, the kinds of rows in the order in which they take effect, and what each can name.
    /// </summary>
    public required Func<IEnumerable<(string Kind, Dictionary<string, IInput> Inputs)>> Kinds { get; init; }

    /// <summary>The time at which the recorded node began, or null if the file has no recording of this node.</summary>
    public long? Start { get; set; }

    /// <summary>The time of the first row that has not taken effect.</summary>
    public Func<long> NextRowTime { get; set; } = () => Agenda.Never;
}
