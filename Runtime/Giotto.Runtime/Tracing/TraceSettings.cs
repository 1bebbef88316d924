namespace Giotto;

/// <summary>What a real-time run does when its trace file is 4 MiB of rows behind, or more with large ports.</summary>
public enum TracePolicy
{
    /// <summary>Logical time waits for the file, so the trace is whole.</summary>
    Wait,

    /// <summary>
    /// Control goes on. The rows that do not fit are left out and counted, and a row in the file says so.
    /// </summary>
    Drop,
}

/// <summary>Where and how a trace is written.</summary>
/// <param name="Path">The file.</param>
/// <param name="Policy">Null in a simulation, which waits for the file and ends if that fails.</param>
/// <param name="PartSize">The most bytes in one file, or null for one file of any size.</param>
/// <param name="PartsKept">How many full files to keep, or null for all.</param>
internal sealed record TraceSettings(string Path, TracePolicy? Policy, long? PartSize, int? PartsKept);
