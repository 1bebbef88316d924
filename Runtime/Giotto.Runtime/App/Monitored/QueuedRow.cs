using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Giotto.App;

/// <summary>What the fields of a <see cref="QueuedRow"/> mean.</summary>
internal enum QueuedForm
{
    /// <summary>The subject is a port, and the data its memory.</summary>
    Bytes,

    /// <summary>The subject is a port, whose value waits in its <see cref="MonitoredPort"/>.</summary>
    Copy,

    /// <summary>The subject is a name, and the detail its value if it has one.</summary>
    Text,

    /// <summary>The subject is a task's name, and the data its release, start and duration.</summary>
    Execution,

    /// <summary>The data is the lateness of an instant.</summary>
    Instant,

    /// <summary>The data is the number of rows that were lost here.</summary>
    Gap,
}

/// <summary>One place of a <see cref="RowQueue"/>. It has the size of a line of the cache.</summary>
internal struct QueuedRow
{
    public const int MostBytes = 32;

    public object? Subject;
    public string? Detail;
    public long Time;
    public QueuedForm Form;
    public TraceKind Kind;
    public Words Data;

    [UnscopedRef]
    public Span<byte> Bytes => MemoryMarshal.AsBytes((Span<long>)Data);

    [InlineArray(MostBytes / sizeof(long))]
    public struct Words
    {
        private long _first;
    }
}
