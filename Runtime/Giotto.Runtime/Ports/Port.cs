using System.ComponentModel;
using System.Runtime.CompilerServices;
using Giotto.Ports;

namespace Giotto.CompilerServices;

/// <summary>A port, whatever its type. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Port : IValueHolder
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

    /// <summary>The bytes that the value takes on a stack, if a function can take or return it there.</summary>
    internal virtual int Size => 0;

    /// <summary>The value of a port that is no <see cref="Port{T}"/>.</summary>
    internal virtual Span<byte> Bytes => [];

    internal virtual bool HoldsReferences => false;

    /// <inheritdoc cref="IValueHolder.Memory"/>
    internal virtual Span<byte> Memory => Bytes;

    Span<byte> IValueHolder.Memory => Memory;

    void IValueHolder.Transfer(ValueText text) => Transfer(text);

    /// <summary>The value, whose type the caller knows.</summary>
    internal T Get<T>()
    {
        CopyTo(out T value);
        return value;
    }

    internal void CopyTo<T>(out T value)
    {
        Unsafe.SkipInit(out value);
        if (this is Port<T> typed)
        {
            value = typed.Current;
        }
        else
        {
            Unsafe.CopyBlockUnaligned(ref Unsafe.As<T, byte>(ref value), ref Bytes[0], (uint)Unsafe.SizeOf<T>());
        }
    }

    internal void Set<T>(in T value)
    {
        if (this is Port<T> typed)
        {
            typed.Current = value;
        }
        else
        {
            ref var first = ref Unsafe.As<T, byte>(ref Unsafe.AsRef(in value));
            Unsafe.CopyBlockUnaligned(ref Bytes[0], ref first, (uint)Unsafe.SizeOf<T>());
        }
    }

    /// <summary>Writes the value as text, or reads it, as <paramref name="text"/> is set to do.</summary>
    internal abstract void Transfer(ValueText text);

    /// <summary>A detached port with this one's name and value.</summary>
    internal abstract Port Copy();

    /// <summary>Takes the value of a port of the same type.</summary>
    internal virtual void CopyValueFrom(Port other) => other.Bytes.CopyTo(Bytes);

    // The rest is for the ports of tasks, which have a private copy.

    /// <summary>Shows the private copy to others.</summary>
    internal virtual void PublishPrivate()
    {
    }

    /// <summary>Makes the private copy the value of another port of the same type.</summary>
    internal virtual void CopyPrivateTo(Port other) => other.CopyValueFrom(this);

    /// <summary>Makes what the task's next run will find the value of another port of the same type.</summary>
    internal virtual void CopyNextTo(Port other) => other.CopyValueFrom(this);

    /// <summary>Another port of the task, with this one's name and type.</summary>
    internal virtual Port CreateTwin() => Copy();

    /// <summary>Takes the private copy of its twin.</summary>
    internal virtual void CopyPrivateFrom(Port twin) => CopyValueFrom(twin);

    /// <summary>Makes the value of a port of the same type its private copy.</summary>
    internal virtual void CopyPrivateFromValue(Port other) => CopyValueFrom(other);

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
    // A value may be larger than a stack. So no method that the runtime calls has a T as a variable, an argument or
    // a result, and even an assignment of 'default' is left out.
    private T _value;
    private StrongBox<T>? _read;

    internal Port()
    {
        Unsafe.SkipInit(out _value);
        if (typeof(T) == typeof(string))
        {
            Unsafe.As<T, string>(ref _value) = "";
        }
    }

    /// <summary>The value that others see.</summary>
    public T Value { get => _value; set => _value = value; }

    /// <summary>The place of <see cref="Value"/>, for a copy that does not pass through the stack.</summary>
    public ref T Current => ref _value;

    internal ValueFormat<T> Format { get; set; } = BasicFormats.Of<T>();

    internal override bool IsText => typeof(T) == typeof(string) || typeof(T) == typeof(char);

#if NET9_0_OR_GREATER
    internal override object? Boxed => RuntimeHelpers.Box(ref Unsafe.As<T, byte>(ref _value), typeof(T).TypeHandle);
#else
    internal override object? Boxed => _value;
#endif

    internal override int Size => Unsafe.SizeOf<T>();

    internal override Type ValueType => typeof(T);

    internal override bool HoldsReferences => RuntimeHelpers.IsReferenceOrContainsReferences<T>();

    internal override Span<byte> Memory => MemoryText.OfPlain(ref _value);

    /// <summary>Sets the value at the start of a run.</summary>
    public virtual void Initialize(T value) => Value = value;

    internal override void Transfer(ValueText text)
    {
        if (!text.IsReading)
        {
            Format(text, ref _value);
            return;
        }

        // A bad text must leave the port as it is, and reading a null does not touch its target.
        _read ??= new StrongBox<T>();
        new Span<T>(ref _read.Value!).Clear();
        Format(text, ref _read.Value!);
        if (text.IsReadWell)
        {
            _value = _read.Value;
        }
    }

    internal override void CopyValueFrom(Port other) => _value = ((Port<T>)other)._value;

    internal override Port Copy()
    {
        var copy = new Port<T> { Name = Name, Format = Format };
        copy._value = _value;
        return copy;
    }
}
