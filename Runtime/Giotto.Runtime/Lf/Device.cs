using Giotto.Lf;

namespace Giotto;

/// <summary>
/// The hardware that LF code talks to.
/// Override what yours has, and set <c>MachineOptions.Device</c>, or derive an LF module's class from this.
/// As it is, it is plain memory and ports that keep what was written.
/// Its methods are called on the machine's thread, so they should be quick.
/// </summary>
public class Device
{
    private const int PageSize = 4096;

    private readonly Dictionary<uint, byte[]> _pages = [];
    private readonly Dictionary<uint, uint> _ports = [];
    private readonly List<int> _early = [];
    private Action<int>? _raise;

    /// <summary><c>PORTIN</c> into a variable of 1, 2 or 4 bytes.</summary>
    public virtual uint In(uint address, int size) => _ports.GetValueOrDefault(address);

    /// <summary><c>PORTOUT</c> of a value of 1, 2 or 4 bytes.</summary>
    public virtual void Out(uint address, int size, uint value) => _ports[address] = value;

    /// <summary>
    /// A read of a variable with <c>AT</c>, or of a part of one. Values are little-endian, and have no padding.
    /// </summary>
    public virtual void Read(uint address, Span<byte> value)
    {
        for (var index = 0; index < value.Length; index++, address++)
        {
            value[index] = _pages.GetValueOrDefault(address / PageSize)?[address % PageSize] ?? 0;
        }
    }

    /// <summary>A write to a variable with <c>AT</c>, or to a part of one.</summary>
    public virtual void Write(uint address, ReadOnlySpan<byte> value)
    {
        for (var index = 0; index < value.Length; index++, address++)
        {
            var page = System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(_pages, address / PageSize, out _) ??= new byte[PageSize];
            page[address % PageSize] = value[index];
        }
    }

    /// <summary>
    /// Sends a signal on <c>SYSTEM.Int0</c> to <c>SYSTEM.Int15</c>, from any thread and also before the start.
    /// None is merged with another.
    /// </summary>
    /// <exception cref="GiottoException">Too many events are waiting for the machine.</exception>
    public void Interrupt(int line)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)line, (uint)LfFacts.Lines, nameof(line));
        lock (_early)
        {
            (_raise ?? _early.Add)(line);
        }
    }

    internal void Attach(Action<int> raise)
    {
        lock (_early)
        {
            _early.ForEach(_raise = raise);
            _early.Clear();
        }
    }
}
