using System.Runtime.CompilerServices;
using Giotto.CompilerServices;
using Giotto.ECode;
using Giotto.Kernel;
using Giotto.Ports;
using Port = Giotto.CompilerServices.Port;

namespace Giotto.Easm;

/// <summary>A port in the memory of the composed machine. All machines that give it one name have the same.</summary>
internal abstract class Location(EPort declaration)
{
    public EPort Declaration { get; } = declaration;

    public abstract Port Port { get; }

    /// <summary>Whether it has been written since its setters last ran.</summary>
    public bool IsDirty { get; set; }

    /// <summary>The setters of an output port, of all machines that name one.</summary>
    public List<(UserFunction Function, Action Call)> Setters { get; } = [];

    /// <summary>A location of a basic type. An opaque one that no C# type was given for holds nothing.</summary>
    public static Location Of(EPort port, string name, Component? owner) => port.Type?.Kind switch
    {
        null => new SignalPort(port, name),
        ValueKind.Byte => new Location<byte>(port, name, owner),
        ValueKind.Short => new Location<short>(port, name, owner),
        ValueKind.Int => new Location<int>(port, name, owner),
        ValueKind.Long => new Location<long>(port, name, owner),
        ValueKind.Float => new Location<float>(port, name, owner),
        ValueKind.Double => new Location<double>(port, name, owner),
        ValueKind.Boolean => new Location<bool>(port, name, owner),
        ValueKind.Char => new Location<char>(port, name, owner),
        ValueKind.String => new Location<string>(port, name, owner),
        _ => new Location<ValueTuple>(port, name, owner),
    };

    public abstract Cell CreateCell();

    /// <summary>Takes the value of a copy of any port of its type.</summary>
    public abstract void CopyFrom(Cell cell);
}

internal class Location<T> : Location
{
    public Location(EPort port, string name, Component? owner)
        : base(port)
    {
        Typed = port.Memory == EMemory.Environment && owner is not null
            ? new Sensor<T>(owner.Machine) { Name = name }
            : new Port<T> { Name = name };
        object? initial = port.Initial switch
        {
            IntegerValue integer => integer.Value,
            RealValue real => real.Value,
            BooleanValue boolean => boolean.Value,
            StringValue text => text.Value,
            _ => null,
        };
        if (initial is not null)
        {
            SetConstant(initial);
        }
    }

    public Port<T> Typed { get; }

    public override Port Port => Typed;

    public override Cell CreateCell() => new Cell<T>(this);

    public override void CopyFrom(Cell cell) => Typed.Current = ((Cell<T>)cell).Value;

    // Only a basic type has a constant. In the constructor, the cast would take a value of any size onto the stack.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void SetConstant(object constant) =>
        Typed.Value = (T)Convert.ChangeType(constant, typeof(T), System.Globalization.CultureInfo.InvariantCulture);
}

/// <summary>A function's own copy of a port.</summary>
internal abstract class Cell : IValueHolder
{
    public abstract Span<byte> Memory { get; }

    public abstract void Load();

    public abstract void Transfer(ValueText text);
}

internal sealed class Cell<T>(Location<T> location) : Cell
{
    private T _value = location.Typed.Current;

    public ref T Value => ref _value;

    public override Span<byte> Memory => MemoryText.OfPlain(ref _value);

    public override void Load()
    {
        (location.Typed as Sensor<T>)?.Sampler.Sample();
        _value = location.Typed.Current;
    }

    public override void Transfer(ValueText text) => location.Typed.Format(text, ref _value);
}
