using System.Runtime.CompilerServices;
using Giotto.Distribution;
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

    /// <summary>Asks the run to end after the current instant, or a node after one that all agree on. It ends soon whatever happens.</summary>
    public void Stop()
    {
        if (!Completion.IsCompleted)
        {
            var isAgreeing = machine.Node?.RequestEnd() == true;
            if (!isAgreeing)
            {
                StopAtOnce();
            }

            new Thread(() => GiveUpIfStuck(isAgreeing)) { Name = "Giotto stop", IsBackground = true }.Start();
        }
    }

    private void StopAtOnce()
    {
        machine.StopRequested = true;
        machine.Supervisor?.Wake();
    }

    private void GiveUpIfStuck(bool isAgreeing)
    {
        var patience = TimeSpan.FromTicks(2 * Supervisor.Grace / 100);
        if (isAgreeing && Task.WaitAny([Completion], patience) < 0)
        {
            StopAtOnce();
        }

        if (Task.WaitAny([Completion], patience) < 0 && Interlocked.Exchange(ref _isClosing, 1) == 0)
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
                RunInRealTime(supervisor);
            }
            else
            {
                Simulate();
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
        if (error is not null)
        {
            StopAtOnce();
        }

        machine.Supervisor?.Finish();
        error = machine.Supervisor?.Fault ?? error ?? flushing;
        machine.Node?.Leave(error);
        if (closes)
        {
            LeftCodeRunning = machine.Components.SelectMany(component => component.Jobs).Any(job => job.State == JobState.Released);
            var closing = machine.Close();
            Complete(error ?? machine.Node?.Error ?? closing);
        }
    }

    private void Simulate()
    {
        if (machine.Node is not { } node)
        {
            machine.Begin();
            machine.RunUntil(long.MaxValue);
        }
        else if (node.Join() is not null)
        {
            machine.Begin();
            node.Begin();
            while (!machine.StopRequested && machine.NextTime <= machine.EndTime && node.Prepare(machine.NextTime, out _))
            {
                machine.Run(machine.TakeNext());
                node.EndInstant();
            }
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
        var node = machine.Node;
        if (!Begin(supervisor, node))
        {
            return;
        }

        while (!machine.StopRequested)
        {
            var next = machine.NextTime;
            if (next > machine.EndTime && (!machine.AwaitsEvents || supervisor.WaitFor(machine.EndTime)) && machine.NextTime > machine.EndTime)
            {
                return;
            }

            List<Miss>? misses = null;
            if (next > machine.EndTime || !supervisor.WaitFor(next) || machine.StopRequested || node?.Prepare(machine.NextTime, out misses) == false)
            {
                continue;
            }

            var due = machine.Collect();
            if (!machine.StopRequested)
            {
                var lateness = supervisor.Lateness();
                machine.Exchange.BeginInstant(machine.Now);
                node?.Report(misses);
                machine.Run(due);
                machine.Exchange.EndInstant();
                node?.EndInstant();
                supervisor.EndInstant(lateness);
            }
        }
    }

    // A node joins before its thread is tuned, so that the threads of its bus do not inherit its processors.
    private bool Begin(Supervisor supervisor, Node? node)
    {
        _ = node is not null && _ready.TrySetResult();
        if ((node is null ? 0 : node.Join()) is not { } start)
        {
            return false;
        }

        supervisor.PrepareThreads();
        machine.Begin(start);
        if (node is null)
        {
            supervisor.SetOrigin();
        }

        node?.Begin();
        _ready.TrySetResult();
        return true;
    }
}
