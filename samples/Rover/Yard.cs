using System.Numerics;

namespace Robot;

/// <summary>The simulated hardware. It goes by logical time, so a test and a real-time run see the same wheels.</summary>
public sealed class Yard
{
    /// <summary>The four motors. No two are alike, which the wheels' controllers make up for.</summary>
    public IReadOnlyList<Motor> Motors { get; } = [new(2.0), new(1.8), new(2.2), new(1.9)];

    /// <summary>When somebody steps in the rover's way.</summary>
    public TimeSpan BlockedFrom { get; init; } = TimeSpan.FromSeconds(3.2);

    /// <summary>How long they stay.</summary>
    public TimeSpan BlockedFor { get; init; } = TimeSpan.FromSeconds(1.2);

    /// <summary>Whether something touches the bumper.</summary>
    public bool IsBlockedAt(TimeSpan time) => time >= BlockedFrom && time < BlockedFrom + BlockedFor;
}

/// <summary>A motor with its wheel, which follows the throttle with a lag.</summary>
/// <param name="topSpeed">The speed at full throttle, in m/s.</param>
public sealed class Motor(double topSpeed)
{
    private static readonly TimeSpan Lag = TimeSpan.FromMilliseconds(80);

    private TimeSpan _time;
    private double _speed;

    /// <summary>From -1 to 1.</summary>
    public double Throttle { get; private set; }

    /// <summary>The wheel's speed, in m/s.</summary>
    public double SpeedAt(TimeSpan time)
    {
        _speed += ((Throttle * topSpeed) - _speed) * (1 - Math.Exp(-(time - _time) / Lag));
        _time = time;
        return _speed;
    }

    /// <summary>Changes the throttle from this time on.</summary>
    public void SetThrottle(double throttle, TimeSpan time)
    {
        SpeedAt(time);
        Throttle = throttle;
    }
}

/// <summary>Stands in for a service on the network.</summary>
public static class MapServer
{
    /// <summary>The corners that the rover is to pass, in metres.</summary>
    public static async Task<IReadOnlyList<Vector2>> GetRouteAsync(CancellationToken cancellation)
    {
        await Task.Delay(TimeSpan.FromMilliseconds(5), cancellation);
        return [new(2.5f, 0), new(2.5f, 1.5f), new(0, 1.5f), new(0, 0)];
    }
}
