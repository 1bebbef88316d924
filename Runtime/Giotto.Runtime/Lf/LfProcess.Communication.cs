using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Giotto.Lf;
using Giotto.Views;

namespace Giotto.CompilerServices;

// All by which a process meets other processes, the clock and the device. A method that returns false has made it wait.
public sealed partial class LfProcess
{
    // What a call of the host's code is charged.
    private const int HostCost = 25 * Engine.ActionCost;

    /// <summary>The first <see cref="OfferCount"/> are the communications that it waits for.</summary>
    internal Waiter[] Waiters { get; private set; }

    internal int OfferCount { get; set; }

    /// <summary>Whether they are the guards of a SELECT, which pair only with a plain send or receive.</summary>
    internal bool Selects { get; set; }

    internal int Chosen { get; set; }

    /// <summary>The fuel that it had left when it paused, which is no work that it did.</summary>
    internal int SavedFuel { get; set; }

    /// <summary>The scheduler's link in its queue of ready processes.</summary>
    internal LfProcess? NextReady { get; set; }

    /// <summary>Set if it stands for a send or a receive of the host.</summary>
    internal HostEvent? Host { get; set; }

    internal HostCall? HostCall { get; set; }

    /// <summary>Which call of <see cref="Host"/> it is, from 1.</summary>
    internal long CallNumber { get; set; }

    /// <summary>The channel in a port that other processes can reach.</summary>
    public int Port(long address)
    {
        var channel = MemoryMarshal.Read<int>(_engine.MemoryAt(address));
        _engine.MayRace |= channel == 0;
        return channel;
    }

    /// <summary>Copies an array or a record of such ports.</summary>
    public void Ports<T>(long address, ref T target)
        where T : unmanaged
    {
        var bytes = LfOperations.Bytes(ref target);
        _engine.MemoryAt(address)[..bytes.Length].CopyTo(bytes);
        _engine.MayRace |= MemoryMarshal.Cast<byte, int>(bytes).Contains(0);
    }

    /// <summary><c>NEW</c>.</summary>
    public void New(long address, int symbols, bool isShared)
    {
        ref var port = ref _engine.ProcessAt((int)(address >> 32)).At<int>((int)address);
        _engine.MayRace = _engine.MayRace || (isShared && port != 0);
        port = 0;
        port = _engine.NewChannel(symbols);
        Fuel -= Engine.ActionCost;
        _engine.OnNewChannel();
    }

    /// <summary>
    /// Whether to end the action before a step that other processes could observe.
    /// Only the model checker asks for that.
    /// </summary>
    public bool Pauses(int site) => _engine.IsChecking && Pause(site);

    /// <summary>
    /// The same before a shared port is read, where the model checker has found that a NEW may race with that.
    /// </summary>
    public bool PausesAtPort(int site) => _engine.PausesAtPorts && Pause(site);

    /// <summary>A plain send or receive of the message at an offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Communicate(int channel, int symbol, bool sends, int offset, int size, int site)
    {
        Waiters[0].Offer = new Offer(
            channel == 0 ? throw Unconnected(site) : channel, symbol, sends, false, offset, size, 0, site);
        OfferCount = 1;
        Selects = false;
        Site = site;
        if (IsStarting && (channel != LfFacts.Time || sends))
        {
            _engine.Settle(this);
        }

        return _engine.Match(this);
    }

    /// <summary>
    /// Adds a guard to the coming <see cref="Select"/>.
    /// If it <paramref name="examines"/> messages, its site is also the id of its
    /// condition.
    /// </summary>
    public void Guard(int index, int channel, int symbol, bool sends, int offset, int size, bool examines, int site) =>
        AddOffer(
            new Offer(channel == 0 ? throw Unconnected(site) : channel, symbol, sends, examines, offset, size, index, site));

    /// <summary>Waits for one of the guards.</summary>
    public bool Select(int site)
    {
        Selects = true;
        Site = site;
        if (IsStarting)
        {
            _engine.Settle(this);
        }

        return _engine.Match(this);
    }

    /// <summary>
    /// The index of the guard that was taken. It is forgotten then, so that it does not tell equal states apart.
    /// </summary>
    public int TakeChoice()
    {
        var choice = Chosen;
        Chosen = 0;
        return choice;
    }

    /// <summary><c>PORTIN</c>, or with <paramref name="isMemory"/> a read of a variable with <c>AT</c>.</summary>
    public void Read(uint address, Span<byte> value, bool isMemory)
    {
        Fuel -= HostCost;
        _engine.Read(address, value, isMemory);
    }

    /// <summary>A read of a whole array or record with <c>AT</c>, by the id of its layout.</summary>
    public void Read(uint address, Span<byte> value, int layout)
    {
        Fuel -= HostCost;
        _engine.Read(address, value, Code.Module.Code.Layouts[layout]);
    }

    /// <summary>A time that is an operand. Only the model checker makes another of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Time(int time) => _engine.IsChecking ? _engine.Time(time) : time;

    /// <summary>The result of a comparison that depends on the clock. The model checker may try both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Guess(bool holds) => _engine.IsChecking ? _engine.Guess(holds) : holds;

    /// <summary><c>PORTOUT</c>, or with <paramref name="isMemory"/> a write to a variable with <c>AT</c>.</summary>
    public void Write(uint address, ReadOnlySpan<byte> value, bool isMemory)
    {
        Fuel -= HostCost;
        _engine.Write(address, value, isMemory);
    }

    /// <summary><c>Out.Int</c>.</summary>
    public void Print(long number)
    {
        Span<byte> digits = stackalloc byte[20];
        number.TryFormat(digits, out var length, default, System.Globalization.CultureInfo.InvariantCulture);
        Print(digits[..length]);
    }

    /// <summary>Prints characters up to the first zero.</summary>
    public void Print(ReadOnlySpan<byte> text)
    {
        Fuel -= Engine.ActionCost + text.Length;
        _engine.Print(LfOperations.Text(text));
    }

    internal void AddOffer(in Offer offer)
    {
        if (OfferCount == Waiters.Length)
        {
            Waiters = [.. Waiters, .. Waiters.Select(_ => new Waiter(this))];
        }

        Waiters[OfferCount++].Offer = offer;
    }

    private static LfTrap Unconnected(int site) =>
        new(site, "uses a port that has no channel yet. Give it one with NEW first");

    private bool Pause(int site)
    {
        Site = site;
        SavedFuel = Fuel;
        Fuel = 0;
        return true;
    }
}
