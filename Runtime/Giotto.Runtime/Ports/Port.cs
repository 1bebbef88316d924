using System.ComponentModel;
using System.Runtime.CompilerServices;
using Giotto.Ports;

namespace Giotto.CompilerServices;

/// <summary>A port, whatever its type. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Port
{
    private protected Port()
    {
    }

    /// <summary>The name in traces.</summary>
    internal string Name { get; init; } = "";

    /// <summary>Whether the value is a string or a character.</summary>
    internal virtual bool IsText => false;

    internal abstract object? Boxed { get; }

    /// <summary>The value's C# type, if it has one.</summary>
    internal abstract Type? ValueType { get; }

    /// <summary>The value of a port that is no <see cref="Port{T}"/>.</summary>
    internal virtual Span<byte> Bytes => [];

    /// <summary>The value, whose type the caller knows.</summary>
    internal T Get<T>() => this is Port<T> typed ? typed.Value : Unsafe.ReadUnaligned<T>(ref Bytes[0]);

    internal void Set<T>(T value)
    {
        if (this is Port<T> typed)
        {
            typed.Value = value;
        }
        else
        {
            Unsafe.WriteUnaligned(ref Bytes[0], value);
        }
    }

    /// <summary>Writes the value as text, or reads it, as <paramref name="text"/> is set to do.</summary>
    internal abstract void Transfer(ValueText text);

    /// <summary>A detached port with this one's name and value.</summary>
    internal abstract Port Copy();

    // The rest is for the ports of tasks, which have a private copy.

    /// <summary>Shows the private copy to others.</summary>
    internal virtual void PublishPrivate()
    {
    }

    internal virtual void WritePrivate(ValueText text) => Transfer(text);

    /// <summary>Remembers the private copy, in case the coming run of the task is void.</summary>
    internal virtual void Save()
    {
    }

    /// <summary>Leaves the private copy to a void run until <see cref="Restore"/>.</summary>
    internal virtual void Hold()
    {
    }

    internal virtual void Restore()
    {
    }
}

/// <summary>A port with a value. Used as it is, it is an actuator. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public class Port<T> : Port
{
    internal Port()
    {
    }

    /// <summary>The value that others see.</summary>
    public T Value { get; set; } = typeof(T) == typeof(string) ? (T)(object)"" : default!;

    internal ValueFormat<T> Format { get; set; } = BasicFormats.Of<T>();

    internal override bool IsText => typeof(T) == typeof(string) || typeof(T) == typeof(char);

    internal override object? Boxed => Value;

    internal override Type ValueType => typeof(T);

    /// <summary>Sets the value at the start of a run.</summary>
    public virtual void Initialize(T value) => Value = value;

    internal override void Transfer(ValueText text)
    {
        // Reading a null leaves its target as it is.
        var value = text.IsReadWell ? default! : Value;
        Format(text, ref value);
        if (text.IsReadWell)
        {
            Value = value;
        }
    }

    internal override Port Copy() => new Port<T> { Name = Name, Value = Value, Format = Format };
}
