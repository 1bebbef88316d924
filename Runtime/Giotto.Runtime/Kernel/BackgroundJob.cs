using Giotto.CompilerServices;

namespace Giotto.Kernel;

/// <summary>A job with no deadline. Its result appears at the first of its slots that finds it ready.</summary>
internal abstract class BackgroundJob(string name, UserFunction function, long wcet) : Job(name, function, wcet)
{
    /// <summary>The time before which its result does not appear, even if the run has ended.</summary>
    public long NotBefore { get; set; }

    /// <summary>Whether a trace says when each run ends and with what, so that its function is not called.</summary>
    public bool IsReplayed { get; set; }

    public bool IsReady => State == JobState.Completed && Owner.Machine.Now >= NotBefore;

    /// <summary>Its own copies of its outputs and its state.</summary>
    public abstract IReadOnlyList<Port> Results { get; }

    public abstract Task RunAsync(CancellationToken cancellation);

    /// <summary>Awaits the run on the calling thread.</summary>
    public override void Run()
    {
        // A test framework's context would queue the continuations for the thread that waits here.
        var context = SynchronizationContext.Current;
        var ending = Owner.Machine.Surroundings.Ending;
        SynchronizationContext.SetSynchronizationContext(null);
        try
        {
            RunAsync(ending).GetAwaiter().GetResult();
        }
        catch (Exception) when (ending.IsCancellationRequested)
        {
            // Nobody wants the result any more, and a cancelled call may fail in any way.
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(context);
        }
    }

    protected override void Start(long let, long shortestLet)
    {
        var machine = Owner.Machine;
        NotBefore = machine.Now + let;
        if (IsReplayed)
        {
            State = JobState.Released;
        }
        else if (machine.Executor is { } executor)
        {
            executor.StartInBackground(this);
        }
        else
        {
            base.Start(let, shortestLet);
        }
    }

    public override void Withdraw()
    {
        base.Withdraw();
        if (IsReplayed)
        {
            State = JobState.Completed;
        }
    }
}
