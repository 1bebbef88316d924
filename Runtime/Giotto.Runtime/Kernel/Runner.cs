using System.Runtime.CompilerServices;
using Giotto.RealTime;

namespace Giotto.Kernel;

/// <summary>Drives a machine on a thread of its own, from time 0 to the end of the run, and then closes it.</summary>
internal sealed class Runner(Machine machine)
{
    private readonly TaskCompletionSource _ready = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _completion = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Thread? _thread;
    private int _isClosing;

    /// <summary>Ends after the trace is flushed and the module classes are disposed.</summary>
    public Task Completion => _completion.Task;

    /// <summary>Ends when all is prepared and time 0 is next.</summary>
    public Task Ready => _ready.Task;

    public bool LeftCodeRunning { get; private set; }

    public bool IsOnMachineThread => Thread.CurrentThread == _thread;

    public void Start()
    {
        machine.Supervisor?.Attach(machine);
        _thread = new Thread(Run) { Name = "Giotto machine", IsBackground = true };
        _thread.Start();
    }

    /// <summary>Asks the run to end after the current instant. It ends soon even if that never returns.</summary>
    public void Stop()
    {
        machine.StopRequested = true;
        machine.Supervisor?.Wake();
        if (!Completion.IsCompleted)
        {
            new Thread(GiveUpIfStuck) { Name = "Giotto stop", IsBackground = true }.Start();
        }
    }

    private void GiveUpIfStuck()
    {
        if (Task.WaitAny([Completion], TimeSpan.FromTicks(2 * Supervisor.Grace / 100)) < 0 && Interlocked.Exchange(ref _isClosing, 1) == 0)
        {
            machine.Tracer?.Close();
            LeftCodeRunning = true;
            Complete(RunErrors.Stuck(machine.RunningFunction, machine.Now));
        }
    }

    private void Run()
    {
        Exception? error = null;
        try
        {
            if (machine.Supervisor is { } supervisor)
            {
                Warmup.Prepare(this, new Action<Supervisor>(RunInRealTime));
                supervisor.PrepareThreads();
                RunInRealTime(supervisor);
            }
            else
            {
                machine.Begin();
                machine.RunUntil(long.MaxValue);
            }
        }
        catch (Exception thrown)
        {
            error = thrown;
        }

        machine.Exchange.EndInstant();
        machine.IsOver = true;
        var closes = Interlocked.Exchange(ref _isClosing, 1) == 0;
        var flushing = machine.Tracer?.Close();
        machine.StopRequested |= error is not null;
        machine.Supervisor?.Finish();
        if (closes)
        {
            LeftCodeRunning = machine.Components.SelectMany(component => component.Jobs).Any(job => job.State == JobState.Released);
            var closing = machine.Close();
            Complete(machine.Supervisor?.Fault ?? error ?? flushing ?? closing);
        }
    }

    private void Complete(Exception? error)
    {
        _ = error is null ? _completion.TrySetResult() : _completion.TrySetException(error);
        _ready.TrySetResult();
    }

    // Fully optimised at once, so that it is not compiled again in the middle of a run.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunInRealTime(Supervisor supervisor)
    {
        machine.Begin();
        supervisor.SetOrigin();
        _ready.SetResult();
        while (!machine.StopRequested)
        {
            var next = machine.NextTime;
            if (next > machine.EndTime && (!machine.AwaitsEvents || supervisor.WaitFor(machine.EndTime)) && machine.NextTime > machine.EndTime)
            {
                return;
            }

            if (next > machine.EndTime || !supervisor.WaitFor(next) || machine.StopRequested)
            {
                continue;
            }

            var due = machine.Collect();
            if (!machine.StopRequested)
            {
                var lateness = supervisor.Lateness();
                machine.Exchange.BeginInstant(machine.Now);
                machine.Run(due);
                machine.Exchange.EndInstant();
                supervisor.EndInstant(lateness);
            }
        }
    }
}
