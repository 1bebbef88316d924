namespace Company.GiottoTests1;

/// <summary>The functions that Alarm.tdl uses.</summary>
public partial class Alarm
{
    /// <summary>Trips above 8 bar, and resets below 7.</summary>
    public static void Check(double pressure, ref bool tooHigh) => tooHigh = pressure > (tooHigh ? 7 : 8);
}
