using Giotto.Compiler.Analysis;
using Giotto.ECode;
using Giotto.Tdl;

namespace Giotto.Cli.Tuning.Model;

/// <summary>The switches in the modes of some activities, and the rule that no plain one falls into a window.</summary>
internal sealed class SwitchRules
{
    private const int MostTimesOfASwitch = 8;
    private const int MostChecks = 10_000;

    private readonly List<(int Member, Mode Mode, int Frequency, ModeSwitch Switch)> _plain = [];

    public SwitchRules(List<TimedActivity> members)
    {
        const int None = ECodeModule.None;

        // Instances that share their code have the same times.
        HashSet<ECodeModule> codes = new(ReferenceEqualityComparer.Instance);
        HashSet<TimedModule> modules = [.. members.Select(item => item.Mode.Module).Where(item => codes.Add(item.Code))];
        foreach (var (index, member) in members.Index().Where(item => modules.Contains(item.Item.Mode.Module)))
        {
            var mode = new Mode(member.Mode.Name, IsStart: false, member.Mode.Period, None, [], [], []);
            foreach (var change in member.Mode.Switches)
            {
                var jobs = Enumerable.Range(0, Math.Min(change.Frequency, MostTimesOfASwitch));
                Times.AddRange(jobs.Select(job => change.Window.Release(job)));
                if (member is Slot && !change.Aborts)
                {
                    var entry = new ModeSwitch(change.Frequency, None, None, None) { Offset = change.Window.Offset };
                    _plain.Add((index, mode, member.Frequency, entry));
                }
            }
        }
    }

    /// <summary>The first few of each switch, plain or not.</summary>
    public List<long> Times { get; } = [];

    /// <param name="windowOf">Gives the window that the activity at this index would have.</param>
    public bool Allow(Func<int, Window> windowOf)
    {
        const int None = ECodeModule.None;
        foreach (var (member, mode, frequency, change) in _plain)
        {
            var window = windowOf(member);
            var invocation = new Invocation(frequency, None, None, None) { Offset = window.Offset, Let = window.Let };
            if (WindowCut.Find(mode, change, invocation, new CheckBudget(MostChecks)) is not null)
            {
                return false;
            }
        }

        return true;
    }
}
