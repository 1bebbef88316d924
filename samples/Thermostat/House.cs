namespace Heating;

/// <summary>The wires between the thermostat and the room. Only getters and setters touch it.</summary>
public sealed class House
{
    public double Temperature { get; set; } = 16;

    public double HeaterPower { get; set; }

    public bool IsWindowOpen { get; set; }
}
