using System.ComponentModel;
using Giotto.Kernel;
using Giotto.Tracing;

namespace Giotto.CompilerServices;

/// <summary>A sensor, whatever its type.</summary>
internal interface ISensor : IInput
{
    /// <summary>Sets the driver that stores a new value, and the name of the function that it calls.</summary>
    void Connect(Action getter, string function);

    /// <summary>Takes a sample, unless this instant has one.</summary>
    void Sample();
}

/// <summary>A sensor, sampled at most once in an instant and only when it is read. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Sensor<T> : Port<T>, ISensor
{
    private readonly Kernel.Component _owner;
    private readonly Machine _machine;
    private Action? _getter;
    private string _function = "";
    private long _sampledAt = -1;
    private bool _isOverridden;
    private T _override = default!;

    internal Sensor(Kernel.Component owner) => (_owner, _machine) = (owner, owner.Machine);

    bool IInput.IsText => IsText;

    /// <summary>The override, or else the last sample.</summary>
    internal T Latest => _isOverridden ? _override : Value;

    /// <summary>The value in this instant.</summary>
    public T Read()
    {
        if (_sampledAt != _machine.Now)
        {
            TakeSample();
        }

        return Value;
    }

    void ISensor.Connect(Action getter, string function) => (_getter, _function) = (getter, function);

    void ISensor.Sample() => Read();

    void IInput.Parse(ValueText text, bool apply)
    {
        T value = default!;
        Format(text, ref value);
        if (apply && text.IsReadWhole)
        {
            Override(value);
        }
    }

    /// <summary>Replaces the getter from the next sample on.</summary>
    internal void Override(T value) => (_override, _isOverridden) = (value, true);

    private void TakeSample()
    {
        _sampledAt = _machine.Now;
        try
        {
            if (_isOverridden)
            {
                Value = _override;
            }
            else
            {
                _getter?.Invoke();
            }
        }
        catch (Exception error)
        {
            throw RunErrors.Threw(_owner.Name, _function, _machine.Now, error);
        }

        _machine.Tracer?.Emit(TraceKind.Sensor, this);
    }
}
