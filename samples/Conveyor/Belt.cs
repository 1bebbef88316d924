using System.Device.Gpio;
using Microsoft.Extensions.Options;

namespace Plant;

/// <summary>The host supplies the arguments, and disposes the class after the last instant.</summary>
public sealed partial class Belt : IDisposable
{
    // The barrier must hold a level for this many samples before it counts.
    private const int DebounceSamples = 4;

    private readonly GpioPin _barrier;
    private readonly GpioPin _motor;
    private readonly GpioPin _lamp;
    private readonly ILogger<Belt> _logger;

    public Belt(GpioController gpio, IOptions<Wiring> wiring, ILogger<Belt> logger)
    {
        _barrier = gpio.OpenPin(wiring.Value.Barrier, PinMode.Input);
        _motor = gpio.OpenPin(wiring.Value.Motor, PinMode.Output);
        _lamp = gpio.OpenPin(wiring.Value.Lamp, PinMode.Output);
        _logger = logger;
    }

    public static void Count(bool barrier, ref int parts, ref int steadyFor, ref bool blocked)
    {
        steadyFor = barrier == blocked ? 0 : steadyFor + 1;
        if (steadyFor == DebounceSamples)
        {
            (blocked, steadyFor) = (barrier, 0);
            parts += blocked ? 1 : 0;
        }
    }

    public void Dispose()
    {
        _motor.Write(PinValue.Low);
        _lamp.Write(PinValue.Low);
        LogSafe();
    }

    private static void Drive(int parts, int ordered, ref bool on) => on = parts < ordered;

    private static void Blink(bool running, ref bool on) => on = running && !on;

    private bool ReadBarrier() => _barrier.Read() == PinValue.High;

    private void DriveMotor(bool on) => _motor.Write(on);

    private void DriveLamp(bool on) => _lamp.Write(on);

    [LoggerMessage(LogLevel.Information, "The motor and the lamp are off.")]
    private partial void LogSafe();
}
