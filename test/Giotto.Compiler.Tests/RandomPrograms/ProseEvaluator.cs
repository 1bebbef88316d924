namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>
/// Computes what a program does straight from the language's rules.
/// It shares nothing with the compiler or the machine, and knows no E code.
/// </summary>
internal static class ProseEvaluator
{
    /// <param name="program">The program.</param>
    /// <param name="end">The time after which there is no instant.</param>
    /// <param name="real">Null for a simulation.</param>
    public static Evaluation Run(ProgramModel program, long end, RealDurations? real = null)
    {
        var state = new ProseState();
        var instances = ModuleInstance.AllOf(program);
        foreach (var instance in instances)
        {
            instance.Model.Parameters.ForEach(item => state.Visible[$"{instance.Name}.{item.Name}"] = instance.Built(item));
        }

        var changes = new Queue<ParameterChange>(program.Changes);
        ChangeParameters(changes, state);

        // Modules take their turns in the order in which they began to wait, and at first in that of their names.
        var waiting = instances.ConvertAll(instance => new ProseModule(instance, state, real));
        waiting.ForEach(module => module.Initialize());
        waiting.ForEach(module => module.CallSetters());
        while (waiting.Min(module => module.NextInstant) is var next && next <= end)
        {
            state.Now = next;
            ChangeParameters(changes, state);
            var due = waiting.FindAll(module => module.NextInstant == next);
            RunInstant(due);
            waiting = [.. waiting.Where(module => !due.Contains(module)), .. due];
        }

        waiting.ForEach(module => module.MakeSafe());
        return state.Result;
    }

    private static void RunInstant(List<ProseModule> due)
    {
        due.ForEach(module => module.Publish());
        due.ForEach(module => module.UpdateActuators());
        due.ForEach(module => module.CallSetters());
        due.ForEach(module => module.SwitchMode());
        due.ForEach(module => module.CallSetters());
        due.ForEach(module => module.ReleaseTasks());
    }

    private static void ChangeParameters(Queue<ParameterChange> changes, ProseState state)
    {
        // Of several changes between two instants, only the last ever takes effect.
        Dictionary<string, ParameterChange> latest = [];
        while (changes.TryPeek(out var next) && next.Time <= state.Now)
        {
            latest[next.Name] = changes.Dequeue();
        }

        foreach (var change in latest.Values)
        {
            state.Visible[change.Name] = change.Number;
            state.Row("parameter", change.Name, change.Kind, change.Number);
        }
    }
}
