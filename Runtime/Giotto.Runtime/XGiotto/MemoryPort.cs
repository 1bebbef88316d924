using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.XGiotto;

/// <summary>A port or an event's value, at its address in a program's memory.</summary>
internal class MemoryPort(MemoryType type, byte[] memory, int address) : Port
{
    public MemoryType Type { get; } = type;

    internal override Span<byte> Bytes => memory.AsSpan(address, Type.Layout.Size);

    public (UserFunction Function, Action Call)? Setter { get; set; }

    internal override Type? ValueType => Type.ClrType;

    internal override object? Boxed => Type.Box?.Invoke(this);

    internal override void Transfer(ValueText text) => Type.Format(text, Bytes);

    internal override Port Copy() => new MemoryPort(Type, Bytes.ToArray(), 0) { Name = Name };
}

/// <summary>
/// A port that no task writes. Like a TDL sensor, it is sampled when it is read, at most once at each logical time.
/// </summary>
internal sealed class MemorySensor : MemoryPort, ISensor
{
    public MemorySensor(Machine machine, MemoryType type, byte[] memory, int address)
        : base(type, memory, address) => Sampler = new Sampler(machine, this);

    public Sampler Sampler { get; }
}

/// <summary>An event, with the value of its last occurrence.</summary>
internal sealed class ProgramEvent(Component owner, int id, MemoryPort last) : EventInput(
    owner, id, last.Name, last.Type.Layout.Size)
{
    public MemoryPort Last { get; } = last;

    public override Port Row => Last;

    public override void Parse(ValueText text, bool apply)
    {
        Last.Type.WriteSignal(Value);
        if (!text.IsReadWhole)
        {
            Last.Type.Format(text, Value);
        }
    }
}
