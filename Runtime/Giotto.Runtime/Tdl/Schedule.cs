using System.Text;
using Giotto.ECode;

namespace Giotto.Tdl;

/// <summary>An instant of a mode. <paramref name="Delay"/> is the time to the step <paramref name="Next"/>.</summary>
internal readonly record struct Step(InstantPlan Plan, long Delay, int Next)
{
    /// <summary>The delay of a mode without activities.</summary>
    public const long Never = ECodeModule.None;

    /// <summary>The delay of a step that stands for all instants of its mode, and whose plan has a walk.</summary>
    public const long Walked = -2;
}

/// <summary>
/// The steps that a module takes. Neighbours that never switch mode and have their instants at the same times would
/// follow each other in every phase for ever, so the first of them takes the steps of all.
/// </summary>
internal sealed class Schedule
{
    private readonly List<Step> _steps = [];

    /// <param name="leader">The module that takes the steps.</param>
    /// <param name="later">The components after it.</param>
    public Schedule(TdlModule leader, IEnumerable<Kernel.Component> later)
    {
        Modules = [leader];
        FirstSteps = new int[leader.Code.Modes.Count];
        if (leader.LastingTimeline is { IsWalked: false } lasting)
        {
            List<Timeline> timelines = [lasting];
            foreach (var component in later)
            {
                if (component is not TdlModule { LastingTimeline: { } timeline } module || !timeline.HasTimesOf(lasting))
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
            FirstSteps[mode] = _steps.Count;
            if (leader.Shape.Timelines[mode] is { IsWalked: true })
            {
                var plan = new InstantPlan(leader, new ModeWalk(leader.Code, leader.Code.Modes[mode]));
                _steps.Add(new Step(plan, Step.Walked, _steps.Count));
            }
            else if (leader.Shape.Timelines[mode] is { } timeline)
            {
                AddSteps([timeline]);
            }
        }
    }

    /// <summary>The leader, and those for which it takes the steps.</summary>
    public List<TdlModule> Modules { get; }

    /// <summary>For each of the leader's modes, the step that enters it.</summary>
    public int[] FirstSteps { get; }

    public Step[] Steps() => _steps.ToArray();

    private void AddSteps(List<Timeline> timelines)
    {
        var first = _steps.Count;
        var delays = timelines[0].Delays;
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

            var next = instant + 1 < delays.Count ? instant + 1 : timelines[0].LoopStart;
            _steps.Add(new Step(plan, delays[instant], first + next));
        }
    }
}
