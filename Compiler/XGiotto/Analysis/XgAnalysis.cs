using Giotto.Compiler.XGiotto.Checking;
using Giotto.Diagnostics;
using Giotto.XCode;

namespace Giotto.Compiler.XGiotto.Analysis;

/// <summary>Finds a program's races, and the bounds by which the machine allocates once.</summary>
internal sealed class XgAnalysis(CheckedProgram program, bool allowsRaces, DiagnosticBag diagnostics)
{
    private readonly Dictionary<Variable, (Release First, Release Second)> _suspects = allowsRaces ? [] : RaceSuspects.Find(program);
    private readonly HashSet<int> _colliding = [];

    public XBounds Run()
    {
        var explorer = new Explorer(program);
        var bounds = program.Syntax.Dialect == Dialect.Scopes ? AnalyzeBlocks(explorer) : AnalyzeTimings(explorer);
        foreach (var suspect in _suspects.Where(_ => !explorer.IsComplete))
        {
            diagnostics.Report(suspect.Value.Second.Span, XgErrors.RaceUndecided(suspect.Key.Name, Line(suspect.Value.First), explorer.Visited));
        }

        return bounds;
    }

    // A block has itself alive, and the blocks of one of its triggers.
    private static int Most(Block block, Func<Block, int> own) =>
        own(block) + block.Body.Flatten().OfType<Trigger>().Select(trigger => trigger.Blocks.Sum(child => Most(child, own))).Append(0).Max();

    private static Dictionary<TaskEntity, int> Instances(Block block)
    {
        var reactions = block.Body.Flatten().OfType<Trigger>().SelectMany(trigger => Sum(trigger.Blocks.SelectMany(Instances)));
        var below = reactions.GroupBy(entry => entry.Key, (task, entries) => new KeyValuePair<TaskEntity, int>(task, entries.Max(entry => entry.Value)));
        return Sum(block.Body.Flatten().OfType<Release>().Select(release => new KeyValuePair<TaskEntity, int>(release.Task, 1)).Concat(below));
    }

    private static Dictionary<TaskEntity, int> Sum(IEnumerable<KeyValuePair<TaskEntity, int>> counts) =>
        counts.GroupBy(entry => entry.Key).ToDictionary(group => group.Key, group => group.Sum(entry => entry.Value));

    private int Line(Release release) => program.File.Locate(release.Span.Start).Line;

    private XBounds AnalyzeBlocks(Explorer explorer)
    {
        foreach (var (transition, _, history) in explorer.Steps().TakeWhile(_ => _suspects.Count > 0))
        {
            ReportRaces(transition, history);
        }

        var (main, instances) = (program.Blocks[^1], Instances(program.Blocks[^1]));
        return new XBounds(
            Most(main, _ => 1),
            Most(main, block => 1 + block.Body.Flatten().OfType<Trigger>().Count()),
            [.. program.Tasks.Select(task => instances.TryGetValue(task, out var count) ? count : 0)]);
    }

    // The text gives no bound here, so the graph is visited even if nothing is suspect.
    private XBounds AnalyzeTimings(Explorer explorer)
    {
        var (reactions, instances, unbounded) = (0, new int[program.Tasks.Count], new HashSet<TaskEntity>());
        foreach (var (transition, result, history) in explorer.Steps())
        {
            ReportRaces(transition, history);
            reactions = Math.Max(reactions, ((ReactionSets)result).Count);
            foreach (var group in ((ReactionSets)result).Instances.GroupBy(instance => instance.Release.Task))
            {
                instances[group.Key.Id] = Math.Max(instances[group.Key.Id], group.Count());
                unbounded.UnionWith(group.Where(instance => instance.IsMany).Select(instance => instance.Release.Task));
            }
        }

        return !explorer.IsComplete ? XBounds.Unknown with { Scopes = 0 } : new XBounds(
            0, unbounded.Count > 0 ? XModule.None : reactions, [.. program.Tasks.Select(task => unbounded.Contains(task) ? XModule.None : instances[task.Id])]);
    }

    private void ReportRaces(Transition transition, History history)
    {
        if (allowsRaces || transition.Terminated.Count < 2)
        {
            return;
        }

        foreach (var writers in transition.Terminated.SelectMany(release => release.Outputs.Select(port => (port, release)))
            .GroupBy(item => item.port, item => item.release))
        {
            var (first, last) = (writers.OrderBy(release => release.Id).First(), writers.OrderBy(release => release.Id).Last());
            if (first.Id != last.Id && _suspects.Remove(writers.Key))
            {
                diagnostics.Report(last.Span, XgErrors.Race(writers.Key.Name, first.Task.Name, Line(first), last.Task.Name, history.Describe(program)));
            }
            else if (first.Id == last.Id && writers.Count() > 1 && _colliding.Add(first.Id))
            {
                diagnostics.Report(first.Span, XgErrors.InstancesCollide(writers.Key.Name, first.Task.Name, history.Describe(program)));
            }
        }
    }
}
