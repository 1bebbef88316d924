using System.Runtime.CompilerServices;
using Giotto.CompilerServices;
using Giotto.Kernel;
using Giotto.Tracing;

namespace Giotto.XGiotto;

/// <summary>A port or an event's value, at its address in a program's memory.</summary>
internal class MemoryPort(MemoryType type, byte[] memory, int address) : Port
{
    public MemoryType Type { get; } = type;

    public Span<byte> Bytes => memory.AsSpan(address, Type.Layout.Size);

    /// <summary>The C# method that is a sensor's getter or another port's setter, and its name.</summary>
    public (MemoryAction Call, string Name)? Function { get; set; }

    internal override bool IsText => false;

    internal override Type? ValueType => Type.ClrType;

    internal override object? Boxed => Type.Box?.Invoke(this);

    internal override void Write(ValueText text) => Type.Format(text, Bytes);

    internal override Port Copy() => new MemoryPort(Type, Bytes.ToArray(), 0) { Name = Name };
}

/// <summary>A port that no task writes. Like a TDL sensor, it is sampled when it is read, at most once at each logical time.</summary>
internal sealed class MemorySensor(Component owner, MemoryType type, byte[] memory, int address) : MemoryPort(type, memory, address), IInput
{
    private readonly MemoryPort _override = new(type, new byte[type.Layout.Size], 0);
    private bool _isOverridden;
    private long _sampledAt = -1;

    /// <summary>The override, or else the last sample.</summary>
    public MemoryPort Latest => _isOverridden ? _override : this;

    bool IInput.IsText => false;

    public void Override<T>(T value)
    {
        Unsafe.WriteUnaligned(ref _override.Bytes[0], value);
        _isOverridden = true;
    }

    public void Parse(ValueText text, bool apply)
    {
        _override.Write(text);
        _isOverridden |= apply;
    }

    public void Sample()
    {
        var machine = owner.Machine;
        if (_sampledAt == machine.Now)
        {
            return;
        }

        _sampledAt = machine.Now;
        Latest.Bytes.CopyTo(Bytes);
        try
        {
            (_isOverridden ? null : Function)?.Call(Bytes);
        }
        catch (Exception error)
        {
            throw RunErrors.Threw(owner.Name, Function!.Value.Name, machine.Now, error);
        }

        machine.Tracer?.Emit(TraceKind.Sensor, this);
    }
}

/// <summary>An event, with the value of its last occurrence.</summary>
internal sealed class ProgramEvent(Component owner, int id, MemoryPort last) : EventInput(owner, id, last.Name, last.Type.Layout.Size)
{
    public MemoryPort Last { get; } = last;

    public override void Parse(ValueText text, bool apply)
    {
        Last.Type.WriteSignal(Value);
        if (!text.IsReadWhole)
        {
            Last.Type.Format(text, Value);
        }
    }
}
