namespace Company.GiottoApp1;

/// <summary>The functions that Cruise.tdl uses.</summary>
public partial class Cruise
{
    // A stand-in for a car. Replace the getter and the setter with your own input and output.
    private double _speed;

    /// <summary>A task is a plain method: inputs by value, outputs and state by reference.</summary>
    public static void Control(double speed, ref double throttle, ref double integral)
    {
        var error = Target - speed;
        integral = Math.Clamp(integral + (0.01 * error), 0, 0.5);
        throttle = Math.Clamp((0.2 * error) + integral, 0, 1);
    }

    private static void Show(double speed) => Console.WriteLine($"speed {speed,4:0.0} m/s");

    private double ReadSpeed() => _speed;

    private void SetThrottle(double throttle) => _speed += (0.6 * throttle) - (0.01 * _speed);
}
