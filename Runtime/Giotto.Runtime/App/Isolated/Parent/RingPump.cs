using System.Diagnostics.CodeAnalysis;
using Giotto.Isolation;
using Giotto.Kernel;

namespace Giotto.App;

/// <summary>Takes the records of a ring, on a thread of its own.</summary>
internal interface IRecordTaker
{
    /// <exception cref="GiottoException">The record is damaged, or the user's code threw.</exception>
    void Take(ReadOnlySpan<byte> record);
}

/// <summary>Empties a ring at intervals, so that its writers need no system call to wake a reader.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A slim event holds nothing to release.")]
internal sealed class RingPump
{
    private static readonly TimeSpan LastRecordsTime = TimeSpan.FromSeconds(2);

    /// <summary>For a call of the taker that still runs after that.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private readonly RecordRing _ring;
    private readonly IRecordTaker _taker;
    private readonly int _interval;
    private readonly Action<GiottoException> _fail;
    private readonly Thread _thread;
    private readonly ManualResetEventSlim _isClosing = new(initialState: false, spinCount: 0);
    private volatile bool _discards;

    public RingPump(
        string name, RecordRing ring, IRecordTaker taker, int milliseconds, int stackSize, Action<GiottoException> fail)
    {
        _ring = ring;
        _taker = taker;
        _interval = milliseconds;
        _fail = fail;
        _thread = new Thread(Work, stackSize) { Name = name, IsBackground = true };
        _thread.Start();
    }

    public bool IsCurrentThread => Thread.CurrentThread == _thread;

    /// <summary>The records that came after the taker failed, or after its time was up.</summary>
    public long Discarded { get => Untorn.Read(ref field); private set => Untorn.Write(ref field, value); }

    /// <summary>Takes what is left, once the writers are gone.</summary>
    /// <param name="isInAHurry">From when this holds, the taker has a limited time.</param>
    /// <returns>False if the taker has not returned.</returns>
    public bool Close(Func<bool> isInAHurry)
    {
        _isClosing.Set();
        Errands.Wait(milliseconds => isInAHurry() || _thread.Join(milliseconds), TimeSpan.MaxValue);
        Errands.Wait(_thread.Join, LastRecordsTime);
        _discards = true;
        return Errands.Wait(_thread.Join, Grace);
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
                Take(record);
            }

            _ring.Remove();
        }
    }

    // A simulation waits for room in its ring, so that is emptied even after a failure.
    private void Take(ReadOnlySpan<byte> record)
    {
        try
        {
            _taker.Take(record);
        }
        catch (Exception error)
        {
            _discards = true;
            _fail(error as GiottoException ?? RunErrors.Threw(new UserFunction(null, "a listener of metrics"), 0, error));
        }
    }
}
