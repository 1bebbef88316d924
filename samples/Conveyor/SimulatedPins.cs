using System.Device.Gpio;
using System.Diagnostics;

namespace Plant;

/// <summary>A pin driver with a belt behind it: while the motor runs, a part passes the barrier every 300 ms, and the barrier bounces.</summary>
internal sealed class SimulatedPins(Wiring wiring) : GpioDriver
{
    private readonly PinMode[] _modes = new PinMode[28];
    private readonly PinValue[] _values = new PinValue[28];
    private readonly Stopwatch _motorTime = new();

    protected override int PinCount => _values.Length;

    protected override PinValue Read(int pinNumber) => pinNumber != wiring.Barrier
        ? _values[pinNumber]
        : _motorTime.ElapsedMilliseconds % 300 is (>= 185 and < 192) or >= 200;

    protected override void Write(int pinNumber, PinValue value)
    {
        _values[pinNumber] = value;
        if (_values[wiring.Motor] == PinValue.High)
        {
            _motorTime.Start();
        }
        else
        {
            _motorTime.Stop();
        }
    }

    protected override void OpenPin(int pinNumber) => _values[pinNumber] = PinValue.Low;

    protected override void ClosePin(int pinNumber) => Write(pinNumber, PinValue.Low);

    protected override PinMode GetPinMode(int pinNumber) => _modes[pinNumber];

    protected override void SetPinMode(int pinNumber, PinMode mode) => _modes[pinNumber] = mode;

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => mode is PinMode.Input or PinMode.Output;

    protected override WaitForEventResult WaitForEvent(int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) => throw NoEvents();

    protected override void AddCallbackForPinValueChangedEvent(int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) => throw NoEvents();

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) => throw NoEvents();

    private static NotSupportedException NoEvents() => new("The simulated pins are sampled, and raise no events.");
}
