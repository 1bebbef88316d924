using Giotto.Kernel;

namespace Giotto.App;

/// <summary>A call of the user's code at the end of a run.</summary>
internal sealed class Errand(UserFunction function, Action call)
{
    private volatile bool _hasReturned;

    public UserFunction Function { get; } = function;

    public Exception? Error { get; private set; }

    public bool HasReturned => _hasReturned;

    public void Run()
    {
        try
        {
            call();
        }
        catch (Exception error)
        {
            Error = error;
        }

        _hasReturned = true;
    }
}

/// <summary>
/// Runs errands one after the other on another thread, so that one which blocks keeps neither the rest nor the caller.
/// </summary>
internal static class Errands
{
    private const int SliceMilliseconds = 10;

    /// <param name="errands">In the order in which they start.</param>
    /// <param name="each">How long one may take before the next starts beside it.</param>
    /// <param name="last">How long to wait for those that have not returned, once all have started.</param>
    /// <param name="stackSize">The stack that they need, or 0 for the usual one.</param>
    public static void Run(List<Errand> errands, TimeSpan each, TimeSpan last, int stackSize)
    {
        // Not disposed, since an errand may return long after this method.
        var returned = new SemaphoreSlim(0);
        var next = 0;
        var runners = 0;
        void RunWhileNewest(int runner)
        {
            while (Volatile.Read(ref runners) == runner
                && Interlocked.Increment(ref next) - 1 is var index
                && index < errands.Count)
            {
                errands[index].Run();
                returned.Release();
            }
        }

        void StartRunner()
        {
            var runner = Interlocked.Increment(ref runners);
            new Thread(() => RunWhileNewest(runner), stackSize) { Name = "Giotto ending", IsBackground = true }.Start();
        }

        if (errands.Count > 0)
        {
            StartRunner();
        }

        for (var left = errands.Count; left > 0;)
        {
            var allHaveStarted = Volatile.Read(ref next) >= errands.Count;
            if (Wait(returned.Wait, allHaveStarted ? last : each))
            {
                left--;
            }
            else if (allHaveStarted)
            {
                return;
            }
            else
            {
                StartRunner();
            }
        }
    }

    /// <summary>Waits in slices, so that time in which a debugger holds the process does not count.</summary>
    /// <param name="wait">Waits for some milliseconds, and says whether the wait is over.</param>
    /// <param name="limit">The longest time to wait.</param>
    public static bool Wait(Func<int, bool> wait, TimeSpan limit)
    {
        for (var left = limit.TotalMilliseconds; left > 0; left -= SliceMilliseconds)
        {
            if (wait(SliceMilliseconds))
            {
                return true;
            }
        }

        return wait(0);
    }
}
