namespace Flight;

public static partial class Autopilot
{
    private const double Step = 0.02;
    private const double SteepestClimb = 6;

    private static void HoldAltitude(double altitude, ref double wantedClimb) =>
        wantedClimb = Math.Clamp(0.25 * (TargetAltitude - altitude), -SteepestClimb, SteepestClimb);

    private static void HoldClimb(double wanted, double climb, double pitchRate, double load, ref double elevator) =>
        elevator = (0.009 * (wanted - climb)) - (0.6 * pitchRate) - (0.002 * load);

    private static void HoldSpeed(double airspeed, double climb, ref double throttle, ref double integral)
    {
        integral += Step * (TargetSpeed - airspeed);
        throttle = Math.Clamp((0.4 * (TargetSpeed - airspeed)) + (0.05 * integral) + (0.02 * climb), -0.5, 0.5);
    }

    private static void Show(double altitude) => Console.WriteLine($"{altitude:0.00} m");
}
