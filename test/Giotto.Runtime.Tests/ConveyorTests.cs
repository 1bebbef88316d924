using System.Device.Gpio;
using Microsoft.Extensions.Options;
using Plant;

namespace Giotto.Runtime.Tests;

[TestClass]
public sealed class ConveyorTests : IDisposable
{
    private readonly Wiring _wiring = new();
    private readonly Board _board = new();
    private readonly GpioController _gpio;

    public ConveyorTests() => _gpio = new GpioController(_board);

    [TestMethod]
    public void NoOutputIsHighForAMomentAtTheStart()
    {
        using var run = Start();
        Assert.AreEqual(0, _board.Rises.Sum());
    }

    [TestMethod]
    public void TheEndOfTheRunStopsTheBeltWhileThePinsAreStillOpen()
    {
        using var run = Start();
        run.Module.Ordered = 1;
        run.Advance(Ms(400));
        Assert.IsTrue(_board.IsHigh(_wiring.Motor) && _board.IsHigh(_wiring.Lamp));
        run.Dispose();
        Assert.IsFalse(_board.IsHigh(_wiring.Motor) || _board.IsHigh(_wiring.Lamp));
    }

    [TestMethod]
    public void TheHeartbeatGoesOnWhileTheBeltStands()
    {
        using var run = Start();
        run.Advance(Ms(1_000));
        Assert.AreEqual((5, 0), (_board.Rises[_wiring.Heartbeat], _board.Rises[_wiring.Motor]));
    }

    [TestMethod]
    public void AWriteAllocatesNothing()
    {
        using var run = Start();
        run.Module.Ordered = 1;
        run.Advance(Ms(1_000));
        var before = GC.GetAllocatedBytesForCurrentThread();
        run.Advance(Ms(10_000));
        Assert.AreEqual(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.AreEqual(55, _board.Rises[_wiring.Heartbeat]);
    }

    public void Dispose()
    {
        _gpio.Dispose();
        _board.Dispose();
    }

    private Simulation<Belt> Start() => Simulation.Start<Belt>(options => options.Use(_gpio).Use(Options.Create(_wiring)));

    /// <summary>
    /// Pins whose latches an earlier program has left high. A latch drives its pin once that is an output.
    /// </summary>
    private sealed class Board : GpioDriver
    {
        private const int Pins = 28;

        private readonly bool[] _latches = [.. Enumerable.Repeat(true, Pins)];
        private readonly PinMode[] _modes = new PinMode[Pins];

        public int[] Rises { get; } = new int[Pins];

        protected override int PinCount => Pins;

        public bool IsHigh(int pin) => _modes[pin] == PinMode.Output && _latches[pin];

        protected override PinValue Read(int pinNumber) => IsHigh(pinNumber);

        protected override void Write(int pinNumber, PinValue value) => Change(pinNumber, _modes[pinNumber], (bool)value);

        protected override void SetPinMode(int pinNumber, PinMode mode) => Change(pinNumber, mode, _latches[pinNumber]);

        protected override void SetPinMode(int pinNumber, PinMode mode, PinValue initialValue) =>
            Change(pinNumber, mode, (bool)initialValue);

        protected override PinMode GetPinMode(int pinNumber) => _modes[pinNumber];

        protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

        protected override void OpenPin(int pinNumber)
        {
        }

        protected override void ClosePin(int pinNumber)
        {
        }

        protected override WaitForEventResult WaitForEvent(
            int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) =>
            throw new NotSupportedException();

        protected override void AddCallbackForPinValueChangedEvent(
            int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) => throw new NotSupportedException();

        protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
            throw new NotSupportedException();

        private void Change(int pin, PinMode mode, bool latch)
        {
            var wasHigh = IsHigh(pin);
            _modes[pin] = mode;
            _latches[pin] = latch;
            Rises[pin] += IsHigh(pin) && !wasHigh ? 1 : 0;
        }
    }
}
