namespace Giotto.Easm;

/// <summary>
/// Code to run when a signal's counter reaches <paramref name="Count"/>.
/// Of two, the one that was inserted first runs first.
/// </summary>
internal readonly record struct Trigger(long Count, long Order, EasmProgram Machine, int Address);

/// <summary>A signal's counter, with the triggers and the scheduled reactions that wait for it.</summary>
internal sealed class SignalPort(EPort port, string name) : Location<long>(port, name, null)
{
    // From the latest to the earliest.
    private readonly List<Trigger> _triggers = new(16);

    public long Count { get => Typed.Value; set => Typed.Value = value; }

    public List<Reaction> Reactions { get; } = new(16);

    public bool HasTriggers => _triggers.Count > 0;

    /// <summary>The next count at which something happens, or <see cref="long.MaxValue"/>.</summary>
    public long NextCount
    {
        get
        {
            var next = HasTriggers ? _triggers[^1].Count : long.MaxValue;
            foreach (var reaction in Reactions)
            {
                next = Math.Min(next, reaction.Due);
            }

            return next;
        }
    }

    public void Add(Trigger trigger) => _triggers.Insert(FirstNotAfter(trigger.Count), trigger);

    /// <summary>Removes every trigger for this count and address.</summary>
    /// <returns>How many there were.</returns>
    public int Remove(long count, EasmProgram machine, int address)
    {
        var before = _triggers.Count;
        for (var (first, index) = (FirstNotAfter(count), FirstNotAfter(count - 1) - 1); index >= first; index--)
        {
            if (_triggers[index].Machine == machine && _triggers[index].Address == address)
            {
                _triggers.RemoveAt(index);
            }
        }

        return before - _triggers.Count;
    }

    public void TakeActive(List<Trigger> active)
    {
        for (; HasTriggers && _triggers[^1].Count <= Count; _triggers.RemoveAt(_triggers.Count - 1))
        {
            active.Add(_triggers[^1]);
        }
    }

    private int FirstNotAfter(long count)
    {
        var (low, high) = (0, _triggers.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = _triggers[middle].Count > count ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
