namespace Bench;

/// <summary>Stands in for the hardware: a shaft with inertia and a little friction. Its angle is in degrees.</summary>
public sealed class Motor(double inertia, double period)
{
    private const double Friction = 0.02;

    private double _speed;

    public double Angle { get; private set; }

    /// <summary>Applies a torque for one period.</summary>
    public void Drive(double torque)
    {
        _speed += (torque - (Friction * _speed)) / inertia * period;
        Angle += _speed * period;
    }
}
