using System.Text;

namespace Giotto.Tdl;

/// <summary>
/// An instant of a mode. <paramref name="Delay"/> is the time to the step <paramref name="Next"/>, or -1 for never.
/// </summary>
internal readonly record struct Step(InstantPlan Plan, int Delay, int Next);

/// <summary>
/// The steps that a module takes. Neighbours that never switch mode and have their instants at the same times would
/// follow each other in every phase for ever, so the first of them takes the steps of all.
/// </summary>
internal sealed class Schedule
{
    /// <param name="leader">The module that takes the steps.</param>
    /// <param name="later">The components after it.</param>
    public Schedule(TdlModule leader, IEnumerable<Kernel.Component> later)
    {
        Modules = [leader];
        FirstSteps = new int[leader.Code.Modes.Count];
        if (leader.LastingMode is { } lasting)
        {
            List<Timeline> timelines = [new Timeline(leader.Code, lasting)];
            foreach (var component in later)
            {
                if (component is not TdlModule { LastingMode: { } mode } module
                    || new Timeline(module.Code, mode) is var timeline && !timeline.HasTimesOf(timelines[0]))
                {
                    break;
                }

                Modules.Add(module);
                timelines.Add(timeline);
            }

            AddSteps(timelines);
            return;
        }

        for (var mode = 0; mode < FirstSteps.Length; mode++)
        {
            FirstSteps[mode] = Steps.Length;
            if (!leader.Code.Modes[mode].IsStub)
            {
                AddSteps([new Timeline(leader.Code, leader.Code.Modes[mode])]);
            }
        }
    }

    /// <summary>The leader, and those for which it takes the steps.</summary>
    public List<TdlModule> Modules { get; }

    public Step[] Steps { get; private set; } = [];

    /// <summary>For each of the leader's modes, the step that enters it.</summary>
    public int[] FirstSteps { get; }

    private void AddSteps(List<Timeline> timelines)
    {
        var first = Steps.Length;
        var delays = timelines[0].Delays;
        var steps = new Step[first + delays.Count];
        Array.Copy(Steps, steps, first);
        Dictionary<string, InstantPlan> plans = [];
        var key = new StringBuilder();
        for (var instant = 0; instant < delays.Count; instant++)
        {
            key.Clear();
            timelines.ForEach(timeline => key.Append(timeline.Instants[instant]).Append(' '));
            if (!plans.TryGetValue(key.ToString(), out var plan))
            {
                var blocks = timelines.ConvertAll(timeline => timeline.Blocks[timeline.Instants[instant]]);
                plans[key.ToString()] = plan = new InstantPlan(Modules, blocks);
            }

            var next = instant + 1 < delays.Count ? instant + 1 : 1;
            steps[first + instant] = new Step(plan, delays[instant], first + next);
        }

        Steps = steps;
    }
}
