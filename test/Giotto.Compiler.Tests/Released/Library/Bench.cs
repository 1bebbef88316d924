using System.Collections.Generic;

namespace Works;

/// <summary>What the programs read from and write to. When it is not plugged in, only a replay can run.</summary>
public sealed class Bench(Action<string> log, Action<double> compute, bool isPluggedIn)
{
    private readonly Dictionary<string, int> _readings = [];

    public int Read(string sensor)
    {
        if (!isPluggedIn)
        {
            throw new InvalidOperationException($"The sensor '{sensor}' is not plugged in.");
        }

        var count = _readings[sensor] = _readings.GetValueOrDefault(sensor) + 1;
        return ((count * 37) + sensor.Length) % 61;
    }

    public void Log(FormattableString line) => log(FormattableString.Invariant(line));

    public void Compute(double milliseconds) => compute(milliseconds);
}
