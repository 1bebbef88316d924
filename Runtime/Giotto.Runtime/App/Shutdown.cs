using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.App;

/// <summary>
/// The four steps that end a run, whatever the cause: no further instant, safe values, disposal, and the trace.
/// Each has a time limit, except in a stepped simulation, where all happens on the caller's thread.
/// </summary>
internal sealed class Shutdown(ProgramRun run)
{
    /// <summary>For the current instant, and for each safe setter before the next one starts beside it.</summary>
    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(250);

    /// <summary>For code that still runs.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private readonly Machine _machine = run.Machine;
    private readonly TaskCompletionSource _safe = new();
    private readonly List<GiottoException> _errors = [];
    private readonly List<UserFunction> _stuck = [];
    private volatile bool _isMakingSafe;

    /// <summary>Ends when the second step is done.</summary>
    public Task Safe => _safe.Task;

    /// <summary>Whether some of the user's code had not returned when the run ended.</summary>
    public bool LeftCodeRunning => _stuck.Count > 0;

    /// <summary>Whether code of this object has not returned.</summary>
    public bool IsStuck(object item) => _stuck.Exists(function => function.Target == item);

    /// <returns>The error that the run ends with. Any further ones become warnings.</returns>
    public GiottoException? Execute()
    {
        EndInstants();
        var safeValues = MakeSafe();
        _safe.SetResult();
        WaitForRunningCode();
        DisposeObjects();
        LeaveOtherNodes();
        CloseTrace(safeValues);

        var error = _machine.Fault ?? run.Node?.Error ?? _errors.FirstOrDefault();
        _errors.FindAll(other => other != error).ForEach(other => _machine.Warn(other.Message));
        run.Monitor?.Close(safeValues, error);
        return error;
    }

    /// <summary>
    /// A setter that blocked may have reached the hardware after the safe value did, so that is set once more.
    /// </summary>
    public void RepairAfter(UserFunction returned)
    {
        if (returned.IsSetter && _isMakingSafe)
        {
            var values = returned.Owner?.SafeValues.Where(value => value.Setter == returned).ToList() ?? [];
            values.ForEach(value => new Errand(returned, value.Apply).Run());
            if (values.Count == 0 && returned.Target is ISafeState state)
            {
                new Errand(returned, state.MakeSafe).Run();
            }
        }
    }

    private static void Dispose(object item)
    {
        if (item is IDisposable disposable)
        {
            disposable.Dispose();
        }
        else
        {
            Task.Run(() => ((IAsyncDisposable)item).DisposeAsync().AsTask()).GetAwaiter().GetResult();
        }
    }

    private void EndInstants()
    {
        run.Executor?.StandDown();
        if (!run.Driver.WaitUntilIdle(Moment))
        {
            _machine.Calls.Shut();

            // Two calls of one setter at once are the last resort.
            run.Driver.WaitUntilIdle(_machine.Calls.Running is { IsSetter: true } ? Moment : TimeSpan.Zero);
        }

        _machine.IsOver = true;
    }

    // Returns the values that their setters took.
    private List<Port> MakeSafe()
    {
        _isMakingSafe = true;
        List<SafeValue> values = [.. _machine.Components.SelectMany(component => component.SafeValues)];
        var errands = values.ConvertAll(value => new Errand(value.Setter, value.Apply));
        foreach (var item in run.UserObjects())
        {
            if (item is ISafeState state)
            {
                errands.Add(new Errand(MethodOf(item, nameof(state.MakeSafe)), state.MakeSafe));
            }
        }

        Perform(errands, Moment, Grace);
        return [.. values.Where((_, index) => errands[index] is { HasReturned: true, Error: null }).Select(value => value.Row)];
    }

    private void WaitForRunningCode()
    {
        Perform(
            [new Errand(new UserFunction(null, "a callback of RunControl.Ending"), run.Control.SignalEnding)],
            Moment,
            Moment);
        run.Executor?.Finish(Clock.Nanoseconds(Grace));
        var running = run.Executor?.Jobs
            .Where(timed => timed.Job.State == JobState.Released && timed.Worker is not null)
            .Select(timed => new RunningCall(timed.Job.Function, timed.Worker!.Thread))
            .ToList() ?? [];
        if (!run.Driver.WaitUntilIdle(Grace) && run.Driver.RunningCall is { } call)
        {
            running.Add(call);
        }

        // Environment.Exit never returns, and its caller is not stuck. Nothing tells who that is,
        // but it is asleep, and has not stalled the run before.
        if (run is { IsProcessExiting: true, Stall: null }
            && running is [var only]
            && only.Thread.ThreadState.HasFlag(ThreadState.WaitSleepJoin))
        {
            return;
        }

        foreach (var function in running.Select(item => item.Function).Distinct())
        {
            NoteStuck(function);
        }
    }

    // What was handed over goes last, since the modules' classes may use it.
    private void DisposeObjects()
    {
        List<object> constructed = [];
        foreach (var component in _machine.Components.Reverse())
        {
            if (run.Driver.WaitUntilIdle(TimeSpan.Zero))
            {
                component.Close();
            }

            constructed.AddRange(component is { OwnsFunctions: true, Functions: { } functions } ? [functions] : []);
        }

        Perform(Disposals(constructed), Grace, run.Options.DisposeTimeout);
        Perform(Disposals(run.Options.Belongings.Leave()), Grace, run.Options.DisposeTimeout);
    }

    private List<Errand> Disposals(List<object> objects) => objects
        .FindAll(item => item is IDisposable or IAsyncDisposable && !IsStuck(item))
        .ConvertAll(item => new Errand(MethodOf(item, nameof(IDisposable.Dispose)), () => Dispose(item)));

    // A node stays until the others are done, since they may need its results again. A request to end cuts that short.
    private void LeaveOtherNodes()
    {
        if (run.Node is { } node)
        {
            var leaving = new Thread(node.Leave) { Name = "Giotto leaving", IsBackground = true };
            leaving.Start();
            while (!leaving.Join(Moment))
            {
                run.StopIfAgreementIsOverdue();
            }
        }
    }

    private void CloseTrace(List<Port> safeValues)
    {
        run.Parameters.Close();
        run.InputFile?.Dispose();
        if (run.Tracer is not { } tracer)
        {
            return;
        }

        if (tracer.Close(safeValues) is { } error)
        {
            _errors.Add(error);
        }

        if (safeValues.Count > 0 && run.Options.Listeners.Count > 0)
        {
            Perform(
                [new Errand(new UserFunction(null, "a listener"), () => tracer.TellSafeValues(safeValues))],
                Moment,
                Grace);
        }
    }

    private UserFunction MethodOf(object item, string method) =>
        _machine.Components.FirstOrDefault(component => component.Functions == item) is { } owner
            ? new UserFunction(owner, method)
            : new UserFunction(null, $"the method '{item.GetType().Name}.{method}'") { Target = item };

    private void Perform(List<Errand> errands, TimeSpan each, TimeSpan last)
    {
        if (run.Kind == RunKind.Stepped)
        {
            LargeStack.Run(_machine.StackSize, () => errands.ForEach(errand => errand.Run()));
        }
        else
        {
            Errands.Run(errands, each, last, _machine.StackSize);
        }

        foreach (var errand in errands)
        {
            if (!errand.HasReturned)
            {
                NoteStuck(errand.Function);
            }
            else if (errand.Error is { } error)
            {
                _errors.Add(RunErrors.Threw(errand.Function, _machine.Now, error));
            }
        }
    }

    private void NoteStuck(UserFunction function)
    {
        var isKept = function.Target is IDisposable or IAsyncDisposable && function.Name != nameof(IDisposable.Dispose);
        _stuck.Add(function);
        _errors.Add(RunErrors.Stuck(function, _machine.Now, isKept && function.Owner is not null ? " Its class was not disposed." : ""));
    }
}
