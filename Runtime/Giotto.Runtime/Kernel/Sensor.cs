using System.ComponentModel;
using Giotto.Kernel;

namespace Giotto.CompilerServices;

/// <summary>A sensor, sampled at most once in an instant and only when it is read. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Sensor<T> : Port<T>, ISensor
{
    internal Sensor(Machine machine) => Sampler = new Sampler(machine, this);

    Sampler ISensor.Sampler => Sampler;

    internal Sampler Sampler { get; }

    /// <summary>The value in this instant.</summary>
    public T Read()
    {
        Sampler.Sample();
        return Value;
    }
}
