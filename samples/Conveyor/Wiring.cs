namespace Plant;

/// <summary>The pin numbers, from the configuration section of this name.</summary>
public sealed class Wiring
{
    /// <summary>
    /// Off by default, so that the sample drives no pin that it was not told to.
    /// A Raspberry Pi 5 needs the library libgpiod, as docs/platforms.md describes.
    /// </summary>
    public bool UseHardware { get; set; }

    public int Barrier { get; set; } = 17;

    public int Motor { get; set; } = 27;

    public int Lamp { get; set; } = 22;

    /// <summary>The input of a hardware watchdog.</summary>
    public int Heartbeat { get; set; } = 23;
}
