using System.Numerics;

namespace Giotto.RealTime;

/// <summary>
/// The released jobs of one LET, in order of release and so of deadline. The machine adds and any worker takes,
/// without a lock. It cannot fill up, as a job is in it at most once.
/// </summary>
internal sealed class JobQueue(HashSet<TimedJob> members)
{
    private readonly TimedJob?[] _slots = new TimedJob?[BitOperations.RoundUpToPowerOf2((uint)members.Count)];
    private long _added;
    private long _taken;

    /// <summary>The jobs that can be in it.</summary>
    public HashSet<TimedJob> Members { get; } = members;

    public int Count => (int)(Volatile.Read(ref _added) - Volatile.Read(ref _taken));

    public void Add(TimedJob job)
    {
        _slots[_added & (_slots.Length - 1)] = job;
        Volatile.Write(ref _added, _added + 1);
    }

    /// <summary>The first job, if there is one, and the ticket with which to <see cref="Take"/> it.</summary>
    public TimedJob? Peek(out long ticket)
    {
        ticket = Volatile.Read(ref _taken);
        return ticket < Volatile.Read(ref _added) ? _slots[ticket & (_slots.Length - 1)] : null;
    }

    /// <returns>False if another worker was first.</returns>
    public bool Take(long ticket) => Interlocked.CompareExchange(ref _taken, ticket + 1, ticket) == ticket;
}
