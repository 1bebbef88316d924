namespace Heating;

public partial class Room(House house)
{
    private const double StepSeconds = 0.01;
    private const double Outside = 5;

    // Somebody opens the window from the fourth second to the fifth.
    private static void Step(double heat, ref double air, ref bool windowOpen, ref int steps)
    {
        windowOpen = ++steps is >= 400 and < 500;
        air += StepSeconds * ((4 * heat) - ((windowOpen ? 0.45 : 0.08) * (air - Outside)));
    }

    private double ReadHeat() => house.HeaterPower;

    private void SetAir(double temperature) => house.Temperature = temperature;

    private void SetWindow(bool isOpen) => house.IsWindowOpen = isOpen;
}
