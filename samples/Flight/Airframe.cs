namespace Flight;

/// <summary>A linear model of small departures from level flight, in metres, seconds and radians. The controls are 0 in trim.</summary>
public static partial class Airframe
{
    private const double Step = 0.01;
    private const double Gravity = 9.81;
    private const double TrimSpeed = 230;

    private static void Fly(
        double elevator, double throttle,
        ref double altitude, ref double airspeed, ref double climb, ref double pitchRate, ref double load, ref double attack, ref double path)
    {
        var turn = 0.8 * attack;
        pitchRate += Step * ((3 * elevator) - (2.5 * attack) - (1.1 * pitchRate));
        attack += Step * (pitchRate - turn);
        path += Step * turn;
        airspeed += Step * ((2 * throttle) - (0.01 * (airspeed - TrimSpeed)) - (Gravity * path));
        (climb, load) = (airspeed * path, airspeed * turn);
        altitude += Step * climb;
    }
}
