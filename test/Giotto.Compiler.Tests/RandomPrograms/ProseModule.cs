namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>What one module does in each phase of an instant, by the language's rules.</summary>
internal sealed class ProseModule(ModuleInstance module, ProseState state, RealDurations? real)
{
    private readonly Dictionary<string, int> _private = [];
    private readonly Dictionary<string, TaskRun> _running = [];
    private readonly List<Action> _setters = [];
    private ModeModel _mode = new("", SourceGenerator.Literal(Kind.Whole, 0));
    private long _entry;

    /// <summary>The next time at which an activity is due or a window ends, whatever the guards have said.</summary>
    public long NextInstant { get; private set; }

    private ModuleModel Model => module.Model;

    private long Elapsed => state.Now - _entry;

    public void Initialize()
    {
        foreach (var task in Model.Tasks)
        {
            foreach (var port in task.Written)
            {
                _private[$"{task.Name}.{port.Name}"] = module.Built(port.Initial);
                state.Visible[$"{module.Name}.{task.Name}.{port.Name}"] = module.Built(port.Initial);
            }
        }

        Model.Actuators.ForEach(actuator => Set("actuator", actuator, module.Built(actuator.Initial), default));
        if (Model.Modes.Count > 0)
        {
            Enter(Model.Modes[Model.StartMode]);
        }
    }

    public void Publish()
    {
        foreach (var invocation in _mode.Invocations)
        {
            if (_running.TryGetValue(invocation.Subject, out var run) && IsReady(invocation, run))
            {
                Publish(run, invocation.IsBackground);
            }
        }
    }

    public void UpdateActuators()
    {
        foreach (var update in _mode.Updates.Where(update => Elapsed > 0 && Applies(update)))
        {
            Assign(update);
        }
    }

    public void CallSetters()
    {
        _setters.ForEach(setter => setter());
        _setters.Clear();
    }

    public void SwitchMode()
    {
        if (_mode.Switches.Find(change => Elapsed > 0 && Applies(change)) is not { } taken)
        {
            return;
        }

        // A run changes its task's ports only when it publishes, so to forget the run is to cancel it.
        foreach (var (task, run) in _running)
        {
            state.Row("abort", $"{module.Name}.{task}");
            real?.NoteCancellation($"{module.Name}.{task}", run.Call.IsBackground);
        }

        _running.Clear();
        Assign(taken);
        Enter(Model.Modes.Single(mode => mode.Name == taken.Subject));
    }

    public void ReleaseTasks()
    {
        foreach (var invocation in _mode.Invocations.Where(item => !_running.ContainsKey(item.Subject) && Applies(item)))
        {
            Release(invocation);
        }

        var starts = _mode.Activities.Select(activity => BeatOf(activity).NextStart(Elapsed));
        var ends = _mode.Invocations.Where(item => !item.IsBackground).Select(item => BeatOf(item).NextEnd(Elapsed));
        NextInstant = starts.Concat(ends).Select(time => _entry + time).DefaultIfEmpty(long.MaxValue).Min();
    }

    public void MakeSafe()
    {
        foreach (var actuator in Model.Actuators.Where(actuator => actuator.Safe is not null))
        {
            Set("safe", actuator, module.Built(actuator.Safe), default);
            state.Result.SafeCalls++;
        }

        CallSetters();
    }

    private void Enter(ModeModel mode)
    {
        _mode = mode;
        _entry = state.Now;
        state.Row("mode", module.Name, mode.Name);
    }

    private bool IsReady(Activity invocation, TaskRun run) => invocation.IsBackground
        ? IsDue(invocation) && HasFinished(run)
        : run.Release + run.Let == state.Now;

    private bool HasFinished(TaskRun run)
    {
        var realEnd = run.Release + (run.Hash % Functions.DurationLimit(run.Task));
        var simulatedEnd = run.Release + Math.Max(module.Built(run.Task.Wcet), 1);
        return real?.HasFinished($"{module.Name}.{run.Task.Name}", state.Now, realEnd) ?? simulatedEnd <= state.Now;
    }

    private void Publish(TaskRun run, bool isBackground)
    {
        var task = run.Task;
        _running.Remove(task.Name);
        run.Call.IsVoid = false;
        foreach (var (index, port) in task.Written.Index())
        {
            var name = $"{module.Name}.{task.Name}.{port.Name}";
            var value = Functions.Narrow(port.Kind, Functions.Mix(run.Hash, index));
            _private[$"{task.Name}.{port.Name}"] = value;
            if (index < task.Outputs.Count)
            {
                state.Visible[name] = value;
                state.Row("output", name, port.Kind, value);
            }
            else if (isBackground && Model.HasLet(task))
            {
                state.Row("state", name, port.Kind, value);
            }
        }

        if (isBackground && task.Outputs.Count == 0)
        {
            state.Row("completion", $"{module.Name}.{task.Name}", "completed");
        }
    }

    private void Release(Activity invocation)
    {
        var task = Model.Tasks.Single(item => item.Name == invocation.Subject);
        if (real?.IsDropped($"{module.Name}.{task.Name}", invocation.IsBackground, state.Now) == true)
        {
            state.Row("skip", $"{module.Name}.{task.Name}", "busy");
            return;
        }

        var span = SpanOf(invocation);
        var inputs = ReadSources(invocation).ToDictionary();
        int[] values =
        [
            .. task.Inputs.Select(port => inputs[port.Name]),
            .. task.Written.Select(port => _private[$"{task.Name}.{port.Name}"]),
        ];
        var hash = state.Call(module, "task", task.Name, task.Salt, values, task.TakesTime ? span : null);
        var call = state.Result.Calls[^1];
        call.IsBackground = invocation.IsBackground;
        call.IsVoid = true;
        _running[task.Name] = new TaskRun(task, hash, state.Now, span.Let, call);
        state.Row("release", $"{module.Name}.{task.Name}");
    }

    private void Assign(Activity activity)
    {
        foreach (var (target, value) in ReadSources(activity))
        {
            if (Model.Actuators.Find(item => item.Name == target) is { } actuator)
            {
                Set("actuator", actuator, value, SpanOf(activity));
            }
            else
            {
                _private[target] = value;
            }
        }
    }

    private void Set(string kind, ActuatorModel actuator, int value, Span span)
    {
        state.Row(kind, $"{module.Name}.{actuator.Name}", actuator.Kind, value);
        _setters.Add(() => state.Call(module, "set", actuator.Name, 0, [value], actuator.TakesTime ? span : null));
    }

    private IEnumerable<(string Target, int Value)> ReadSources(Activity activity)
    {
        var values = state.ReadAll(module, [.. activity.Assignments.Select(item => item.Source)], SpanOf(activity));
        return activity.Assignments.Select(item => item.Target).Zip(values);
    }

    private bool Applies(Activity activity) => IsDue(activity) && state.Holds(module, activity.Guard, SpanOf(activity));

    private bool IsDue(Activity activity) => BeatOf(activity).NextStart(Elapsed - 1) == Elapsed;

    private Span SpanOf(Activity activity)
    {
        var beat = BeatOf(activity);
        var k = beat.SlotFrom(Elapsed);
        var hasLet = !activity.IsBackground && _mode.Invocations.Contains(activity);
        return new Span(beat.Start(k + 1) - Elapsed, hasLet ? beat.End(k) - Elapsed : 0);
    }

    private Beat BeatOf(Activity activity) => Beat.Of(_mode, activity, module.Built);

    private sealed record TaskRun(TaskModel Task, int Hash, long Release, long Let, Call Call);
}
