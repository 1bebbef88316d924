using System.Runtime.CompilerServices;
using Giotto.CompilerServices;
using Giotto.Tracing;

namespace Giotto;

/// <summary>One row of a run's trace. It is valid only during the call of a listener.</summary>
#if NET9_0_OR_GREATER
public readonly ref struct TraceEvent
#else
public readonly struct TraceEvent // On .NET 8 an Action cannot take a ref struct.
#endif
{
    internal TraceEvent(long time, TraceKind kind, string name, Port? port, string? text)
    {
        Microseconds = time;
        Kind = kind;
        Name = name;
        Port = port;
        Text = text;
    }

    /// <summary>The logical time.</summary>
    public TimeSpan Time => TimeSpan.FromMicroseconds(Microseconds);

    /// <summary>What happened.</summary>
    public TraceKind Kind { get; }

    /// <summary>The full name of the port, task or module.</summary>
    public string Name { get; }

    /// <summary>The value, boxed, or null if the kind has none. <see cref="TryGetValue"/> does not allocate.</summary>
    public object? Value => Port is null ? Text : Port.Boxed;

    internal long Microseconds { get; }

    internal Port? Port { get; }

    internal string? Text { get; }

    /// <summary>Gets the value if it has exactly the type <typeparamref name="T"/>.</summary>
    public bool TryGetValue<T>(out T value)
    {
        if (Port?.ValueType == typeof(T))
        {
            Port.CopyTo(out value);
            return true;
        }

        // A variable of the type T could be too large for the stack.
        Unsafe.SkipInit(out value);
        new Span<T>(ref value).Clear();
        if (Text is T)
        {
            Unsafe.As<T, string>(ref value) = Text;
        }

        return Text is T;
    }

    /// <summary>The row as a trace file holds it.</summary>
    public override string ToString() => new RowFormatter().Format(this).TrimEnd('\n').ToString();
}
