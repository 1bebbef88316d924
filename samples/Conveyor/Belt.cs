using System.Device.Gpio;
using Microsoft.Extensions.Options;

namespace Plant;

/// <summary>The host supplies the arguments. Belt.tdl says what the outputs get when the run ends.</summary>
public sealed partial class Belt(GpioController gpio, IOptions<Wiring> wiring)
{
    // The barrier must hold a level for this many samples before it counts.
    private const int DebounceSamples = 4;

    private readonly GpioPin _barrier = gpio.OpenPin(wiring.Value.Barrier, PinMode.Input);
    private readonly OutputPin _motor = new(gpio, wiring.Value.Motor);
    private readonly OutputPin _lamp = new(gpio, wiring.Value.Lamp);
    private readonly OutputPin _heartbeat = new(gpio, wiring.Value.Heartbeat);

    public static void Count(bool barrier, ref int parts, ref int steadyFor, ref bool blocked)
    {
        steadyFor = barrier == blocked ? 0 : steadyFor + 1;
        if (steadyFor == DebounceSamples)
        {
            blocked = barrier;
            steadyFor = 0;
            parts += blocked ? 1 : 0;
        }
    }

    private static void Drive(int parts, int ordered, ref bool on) => on = parts < ordered;

    private static void Blink(bool running, ref bool on) => on = running && !on;

    private static void Beat(ref bool level) => level = !level;

    private bool ReadBarrier() => _barrier.Read() == PinValue.High;

    private void DriveMotor(bool on) => _motor.Write(on);

    private void DriveLamp(bool on) => _lamp.Write(on);

    private void DriveHeartbeat(bool level) => _heartbeat.Write(level);
}
