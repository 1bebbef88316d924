using System.Device.Gpio;

namespace Plant;

/// <summary>An output that is low from the moment when it is opened.</summary>
internal sealed class OutputPin(GpioController gpio, int number)
{
    private readonly GpioPin _pin = gpio.OpenPin(number, PinMode.Output, PinValue.Low);

    // GpioPin.Write allocates at each call, and a garbage collection pauses the machine. These two calls do not allocate.
    public void Write(PinValue level)
    {
        if (_pin.Read() != level)
        {
            _pin.Toggle();
        }
    }
}
