using System.Diagnostics.CodeAnalysis;
using Giotto.Kernel;

namespace Giotto.App;

/// <summary>A function of the user's that has not returned, and the thread that is in it.</summary>
internal sealed record RunningCall(UserFunction Function, Thread Thread);

/// <summary>
/// Knows whether a thread is driving the machine, to load it or to run its instants, and takes that thread's errors.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A slim event holds nothing to release until its wait handle is asked for.")]
internal sealed class MachineDriver(Machine machine, Action<UserFunction> returnedLate)
{
    private readonly ManualResetEventSlim _isIdle = new(initialState: true, spinCount: 0);
    private volatile Thread? _thread;

    public bool IsCurrentThread => Thread.CurrentThread == _thread;

    /// <summary>
    /// What the driving thread is in, if that is the user's code. Only a simulation runs tasks past the gate.
    /// </summary>
    public RunningCall? RunningCall =>
        _thread is { } thread && (machine.Executor is null ? machine.RunningCode : machine.Calls.Running) is { } function
            ? new RunningCall(function, thread)
            : null;

    public bool WaitUntilIdle(TimeSpan limit) => Errands.Wait(_isIdle.Wait, limit);

    /// <summary>Does work on the calling thread, unless the machine is stopped. An exception fails the machine.</summary>
    public void Drive(Action work)
    {
        // Whoever ends the run sets the flag first and then waits, so one side sees the other.
        _isIdle.Reset();
        _thread = Thread.CurrentThread;
        Interlocked.MemoryBarrier();
        try
        {
            if (!machine.StopRequested)
            {
                work();
            }
        }
        catch (RunEndedException ended)
        {
            if (ended.Returned is { } function)
            {
                returnedLate(function);
            }
        }
        catch (Exception error)
        {
            machine.Fail(machine.Blame(error));
        }
        finally
        {
            _thread = null;
            _isIdle.Set();
        }
    }
}
