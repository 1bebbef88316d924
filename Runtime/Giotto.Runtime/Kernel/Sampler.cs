using Giotto.CompilerServices;

namespace Giotto.Kernel;

/// <summary>A port whose value comes from outside the program.</summary>
internal interface ISensor
{
    Sampler Sampler { get; }
}

/// <summary>
/// Gives a sensor its value, at most once at each logical time: from its getter, unless it was set from outside.
/// </summary>
internal sealed class Sampler(Machine machine, Port sensor) : IInput
{
    private UserFunction? _function;
    private Action? _getter;
    private long _sampledAt = -1;
    private Port? _override;
    private bool _isOverridden;

    public bool IsText => sensor.IsText;

    /// <summary>The value that was set, or else the last sample.</summary>
    public Port Latest => _isOverridden ? _override! : sensor;

    /// <param name="function">The user's getter.</param>
    /// <param name="getter">Calls it, and stores its result in the sensor.</param>
    public void Connect(UserFunction function, Action getter)
    {
        _function = function;
        _getter = getter;
    }

    /// <summary>Makes room for a value from outside, so that no instant has to.</summary>
    public Port PrepareOverride() => _override ??= sensor.Copy();

    /// <summary>Replaces the getter from the next sample on.</summary>
    public void Override<T>(in T value)
    {
        PrepareOverride().Set(in value);
        _isOverridden = true;
    }

    /// <summary>Replaces the getter with the value that the port from <see cref="PrepareOverride"/> has.</summary>
    public void UseOverride() => _isOverridden = true;

    public void Parse(ValueText text, bool apply)
    {
        PrepareOverride().Transfer(text);
        _isOverridden |= apply;
    }

    public void Sample()
    {
        if (_sampledAt == machine.Now)
        {
            return;
        }

        _sampledAt = machine.Now;
        if (_isOverridden)
        {
            sensor.CopyValueFrom(_override!);
        }
        else if (_getter is not null)
        {
            machine.Calls.Call(_function!, _getter);
        }

        machine.Emit(TraceKind.Sensor, sensor);
    }
}
