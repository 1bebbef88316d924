using System.ComponentModel;
using System.Runtime.CompilerServices;
using Giotto.Tracing;
using Giotto.XGiotto;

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
    internal abstract bool IsText { get; }

    internal abstract object? Boxed { get; }

    /// <summary>The value's C# type, if it has one.</summary>
    internal abstract Type? ValueType { get; }

    /// <summary>The value, whose type the caller knows.</summary>
    internal T Read<T>() => this is Port<T> typed ? typed.Value : Unsafe.ReadUnaligned<T>(ref ((MemoryPort)this).Bytes[0]);

    internal abstract void Write(ValueText text);

    /// <summary>Writes or reads the value, or writes the task's private copy, on its way between nodes.</summary>
    internal virtual void Transfer(ValueText text, bool isPrivate) => Write(text);

    /// <summary>A detached port with this one's value.</summary>
    internal abstract Port Copy();

    /// <summary>Remembers the private copy, in case the coming run of the task is abandoned.</summary>
    internal virtual void Save()
    {
    }

    /// <summary>Leaves the private copy to an abandoned run until <see cref="Restore"/>.</summary>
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

    internal override void Write(ValueText text)
    {
        var value = Value;
        Format(text, ref value);
    }

    internal override Port Copy() => new Port<T> { Name = Name, Value = Value, Format = Format };
}
