namespace Flight;

public static partial class Filters
{
    private static void Smooth(double raw, ref double value) => value += 0.25 * (raw - value);
}
