using System.ComponentModel;

namespace Giotto.CompilerServices;

/// <summary>
/// Up to 32 task invocations that follow each other in a mode, with the copies of their inputs. For generated code only.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class TdlTasks
{
    internal const int Capacity = 32;

    /// <summary>The number of the invocation whose function was called last.</summary>
    protected internal int Running { get; set; }

    internal void Load(uint due) => Step(due, loads: true, runs: false);

    internal void Run(uint due) => Step(due, loads: false, runs: true);

    internal void LoadAndRun(uint due) => Step(due, loads: true, runs: true);

    internal Task RunInBackground(uint bit, CancellationToken cancellation) =>
        Work(System.Numerics.BitOperations.TrailingZeroCount(bit), cancellation);

    /// <summary>Calls the function of the background invocation with this number, whose inputs are loaded.</summary>
    protected virtual Task Work(int number, CancellationToken cancellation)
    {
        Run(1u << number);
        return Task.CompletedTask;
    }

    /// <summary>Takes the invocations whose bits are set in <paramref name="due"/>, from the lowest bit up.</summary>
    /// <param name="due">One bit for each invocation.</param>
    /// <param name="loads">Whether each copies its inputs. Its sensors have been sampled.</param>
    /// <param name="runs">Whether each then calls its function.</param>
    protected abstract void Step(uint due, bool loads, bool runs);
}
