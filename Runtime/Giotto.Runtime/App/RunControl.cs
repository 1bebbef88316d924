using System.Diagnostics.CodeAnalysis;

namespace Giotto;

/// <summary>
/// Lets the program end its own run. A module's class gets it by taking it in its constructor. Other code creates one
/// and gives it to <see cref="MachineOptions.Use"/>. It serves one run, and any thread may use it.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A token source without a timer holds nothing to release.")]
public sealed class RunControl
{
    private readonly CancellationTokenSource _ending = new();
    private readonly Lock _gate = new();
    private Action? _endRuns;

    /// <summary>Whether <see cref="End"/> has been called.</summary>
    public bool IsEndRequested { get; private set; }

    /// <summary>What the first call of <see cref="End"/> asked for, or else 0.</summary>
    public int ExitCode { get; private set; }

    /// <summary>
    /// Canceled when the run ends for any reason, once the hardware is safe. A task that waits should stop at this.
    /// </summary>
    public CancellationToken Ending => _ending.Token;

    /// <summary>Makes the current instant the last one, and returns at once.</summary>
    /// <param name="exitCode">What <c>GiottoApp.Run</c> returns, and under a host the process's exit code.</param>
    public void End(int exitCode = 0)
    {
        lock (_gate)
        {
            ExitCode = IsEndRequested ? ExitCode : exitCode;
            IsEndRequested = true;
        }

        _endRuns?.Invoke();
    }

    internal void Attach(Action endRun)
    {
        lock (_gate)
        {
            _endRuns += endRun;
        }

        if (IsEndRequested)
        {
            endRun();
        }
    }

    internal void SignalEnding() => _ending.Cancel();
}
