using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Giotto.CompilerServices;
using Giotto.Kernel;
using Giotto.Tracing;
using Giotto.XCode;

namespace Giotto.XGiotto;

/// <summary>A type of an xGiotto program: how to trace its bytes, and its C# type where there is one.</summary>
internal sealed class MemoryType(XType layout, IReadOnlyList<MemoryType> all)
{
    public XType Layout { get; } = layout;

    public Type? ClrType { get; private set; }

    public Func<MemoryPort, object>? Box { get; private set; }

    public static MemoryType[] Of(XModule module)
    {
        var types = new MemoryType[module.Types.Count];
        foreach (var (id, layout) in module.Types.Index())
        {
            types[id] = new MemoryType(layout, types);
        }

        types[(int)XKind.Integer].Bind<int>();
        types[(int)XKind.Real].Bind<float>();
        types[(int)XKind.Boolean].Bind<bool>();
        return types;
    }

    public void Bind<T>()
        where T : unmanaged => (ClrType, Box) = (typeof(T), port => port.Read<T>());

    /// <summary>Writes the value of an occurrence that brings none: true, or else the default.</summary>
    public void WriteSignal(Span<byte> value)
    {
        value.Clear();
        value[0] = Layout.Kind == XKind.Boolean ? (byte)1 : (byte)0;
    }

    public void Format(ValueText text, Span<byte> value)
    {
        switch (Layout.Kind)
        {
            case XKind.Integer:
                text.Number(ref MemoryMarshal.AsRef<int>(value));
                break;
            case XKind.Real:
                text.Number(ref MemoryMarshal.AsRef<float>(value));
                break;
            case XKind.Boolean:
                text.Boolean(ref MemoryMarshal.AsRef<bool>(value));
                break;
            case XKind.Array:
                text.Open('[');
                for (var (element, offset) = (all[Layout.Element], 0); offset < Layout.Size; offset += element.Layout.Size)
                {
                    element.Format(text, value[offset..]);
                }

                text.Close(']');
                break;
            default:
                text.Begin();
                for (var index = 0; index < Layout.Fields.Count; index++)
                {
                    var field = Layout.Fields[index];
                    all[field.Type].Format(text.Field(field.Name), value[field.Offset..]);
                }

                text.End();
                break;
        }
    }
}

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
