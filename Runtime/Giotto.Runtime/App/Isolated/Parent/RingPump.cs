using System.Diagnostics.CodeAnalysis;
using Giotto.Isolation;

namespace Giotto.App;

/// <summary>Takes the records of a ring, on a thread of its own.</summary>
internal interface IRecordTaker
{
    /// <exception cref="GiottoException">The record is damaged, or the user's code threw.</exception>
    void Take(ReadOnlySpan<byte> record);
}

/// <summary>Empties a ring at intervals, so that its writers need no system call to wake a reader.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A slim event holds nothing to release until its wait handle is asked for.")]
internal sealed class RingPump
{
    private readonly RecordRing _ring;
    private readonly IRecordTaker _taker;
    private readonly int _interval;
    private readonly Action<GiottoException> _fail;
    private readonly Thread _thread;
    private readonly ManualResetEventSlim _isClosing = new(initialState: false, spinCount: 0);
    private volatile bool _discards;

    public RingPump(string name, RecordRing ring, IRecordTaker taker, int milliseconds, int stackSize, Action<GiottoException> fail)
    {
        _ring = ring;
        _taker = taker;
        _interval = milliseconds;
        _fail = fail;
        _thread = new Thread(Work, stackSize) { Name = name, IsBackground = true };
        _thread.Start();
    }

    public bool IsCurrentThread => Thread.CurrentThread == _thread;

    /// <summary>The records that were left when the time for them was up.</summary>
    public long Discarded { get; private set; }

    /// <summary>Takes what is left, once the writers are gone, for <paramref name="limit"/> at most.</summary>
    /// <returns>False if the taker has not returned.</returns>
    public bool Close(TimeSpan limit, TimeSpan grace)
    {
        _isClosing.Set();
        _discards = !Errands.Wait(_thread.Join, limit);
        return Errands.Wait(_thread.Join, grace);
    }

    private void Work()
    {
        try
        {
            for (var isLast = false; !isLast;)
            {
                isLast = _isClosing.Wait(_interval);
                TakeAll();
            }
        }
        catch (GiottoException error)
        {
            _fail(error);
        }
    }

    private void TakeAll()
    {
        while (_ring.TryPeek(out var record))
        {
            if (_discards)
            {
                Discarded++;
            }
            else
            {
                _taker.Take(record);
            }

            _ring.Remove();
        }
    }
}
