namespace Giotto.Compiler.Tests.Analysis;

/// <summary>The machine's thread in a simulation: it works after each instant, and spins before the next.</summary>
internal sealed class MachineThread(int spin, int cost)
{
    private int _spinFrom = int.MaxValue;

    /// <summary>When it is done with the instants so far, and lets the workers at their jobs.</summary>
    public int DoneAt { get; private set; }

    public void CarryOut(int now, int nextInstant)
    {
        DoneAt = Math.Max(now, DoneAt) + cost;
        _spinFrom = nextInstant - Math.Min(spin, (nextInstant - DoneAt) / 2);
    }

    public bool RunsAt(int now) => now < DoneAt || now >= _spinFrom;
}
