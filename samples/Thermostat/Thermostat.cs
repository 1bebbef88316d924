namespace Heating;

public partial class Thermostat(House house)
{
    public static void Smooth(double raw, ref double smooth) => smooth += 0.3 * (raw - smooth);

    public static void FullPower(ref double power) => power = 1;

    public static void Regulate(double measured, ref double power, ref double integral)
    {
        var error = Target - measured;
        integral = Math.Clamp(integral + (0.05 * error), 0, 1);
        power = Math.Clamp((0.4 * error) + integral, 0, 1);
    }

    private static bool NearlyWarm(double measured) => measured > Target - 1;

    private static bool TooCold(double measured) => measured < Target - 2;

    private double ReadTemperature() => house.Temperature;

    private void SetHeater(double power) => house.HeaterPower = power;

    private void Show(double measured)
    {
        var bar = new string('#', (int)Math.Round(20 * house.HeaterPower));
        Console.WriteLine(measured > 0 ? $"{measured,5:0.0} C  heater [{bar,-20}]{(house.IsWindowOpen ? "  window open" : "")}" : $"Heating to {Target:0.0} C");
    }
}
