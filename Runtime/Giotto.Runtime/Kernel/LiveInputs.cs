using Giotto.Text;

namespace Giotto.Kernel;

/// <summary>
/// Screens what other threads give a simulation that runs by itself. They cannot keep pace with its logical time, so
/// what they give lands anywhere.
/// </summary>
internal sealed class LiveInputs(Machine machine, Func<bool> isDrivingThread)
{
    private int _hasWarned;

    public bool IsOtherThread => !isDrivingThread();

    /// <summary>Whether a trace tells all that came from outside at the current time.</summary>
    public bool AreReplaced => machine.Now <= machine.RecordedUntil;

    /// <param name="what">What the thread did, as in "raised 'Door.knock'".</param>
    public void WarnOnce(string what)
    {
        if (Interlocked.Exchange(ref _hasWarned, 1) == 0)
        {
            machine.Warn(
                $"Another thread {what} while the simulation was at {Wording.Time(machine.Now)}. That time is chance, "
                + "so this simulation cannot be repeated. Give such inputs with --inputs, or run in real time.");
        }
    }
}
