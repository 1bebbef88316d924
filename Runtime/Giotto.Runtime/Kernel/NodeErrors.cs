namespace Giotto.Kernel;

/// <summary>What can be wrong with the replay of a node.</summary>
internal static class NodeErrors
{
    public static GiottoException NoRecording(string path, string row) => new(
        6014,
        $"Without a bus, a node can only replay a trace that it wrote under '--late hold', and this file has no "
        + $"'{NodeRecording.JoinedKind}' row for '{row}'. Leave out --node to run all nodes here.")
    {
        Place = path,
    };
}
