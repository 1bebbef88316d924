using Giotto.Cli.Reports;
using Giotto.Cli.Tuning.Model;
using Giotto.Compiler;
using Giotto.Compiler.Analysis;
using Giotto.Compiler.Analysis.Chains;
using static Giotto.Text.Wording;

namespace Giotto.Cli.Tuning;

/// <summary>The result of tuning, for a terminal.</summary>
/// <param name="run">The search.</param>
/// <param name="before">The analysis of the sources as they were.</param>
/// <param name="after">That of the tuned sources.</param>
internal sealed class TuningText(TuningRun run, TimingAnalysis before, TimingAnalysis after)
{
    public override string ToString()
    {
        IEnumerable<string>[] parts = [Chains(), Changes(), Notes(), [.. Safety(), Quality()]];
        return string.Join("\n\n", parts.Select(lines => string.Join('\n', lines)).Where(text => text.Length > 0));
    }

    // An actuator has a row of its own if its update makes the chain longer, before or after.
    private static IEnumerable<string[]> Rows(Chain old, Chain tuned)
    {
        static string Most(Reaction reaction) => reaction.Max is { } max ? Time(max) : "none";
        static string[] Row(Reaction first, Reaction second, string name, string knownCaveat)
        {
            var caveat = second.IsExact || second.Caveat == knownCaveat ? "" : $"  ({second.Caveat})";
            return [Most(first), Most(second), name + caveat];
        }

        var budget = tuned.Budget is { } time ? $", with a budget of {Time(time)}" : "";
        return old.ToActuators()
            .Zip(tuned.ToActuators(), (first, second) => (first.Actuator, Old: first.Reaction, New: second.Reaction))
            .Where(item => item.Old.Max != old.Reaction.Max || item.New.Max != tuned.Reaction.Max)
            .Select(item => Row(item.Old, item.New, $"  to the actuator {item.Actuator}", tuned.Reaction.Caveat))
            .Prepend(Row(old.Reaction, tuned.Reaction, tuned.Name + budget, knownCaveat: ""));
    }

    private static string NameOf(Knob knob) =>
        $"{knob.Members[0].Mode.Module.Code.Name}.{WrittenActivity.SubjectOf(knob.Members[0])}";

    private static IEnumerable<string> Sentence(IEnumerable<string> names, Func<string, string> say) =>
        names.Distinct().ToList() is { Count: > 0 } all ? [say(Verdict.List(all))] : [];

    private IEnumerable<string> Chains()
    {
        var rows = before.Chains.Zip(after.Chains).SelectMany(pair => Rows(pair.First, pair.Second));
        var table = AnalysisText.Table(["Before", "After", "Max reaction of"], rows);
        return after.HasMoreChains
            ? table.Append($"Only the first {Count(after.Chains.Count, "chain")} were tuned. Name others with --chain.")
            : table;
    }

    private IEnumerable<string> Changes()
    {
        var rows =
            from knob in run.Changed
            from place in knob.Places
            let line = place.File.Locate(place.Subject.Span.Start).Line
            orderby place.File.Path, place.Subject.Span.Start
            select new[]
            {
                knob.Offset == knob.Written.Offset ? "" : Time(knob.Offset),
                knob.Timing.Let == knob.Written.Let ? "" : Time(knob.Let),
                $"{(knob.Members[0] is Slot ? "task" : "actuator")} {NameOf(knob)}",
                $"{place.File.Path}({line})",
            };
        return AnalysisText.Table(["New offset", "New LET", "Of", "In"], rows);
    }

    private IEnumerable<string> Notes()
    {
        var knobs = run.Table.Knobs;
        var own = knobs.FindAll(knob => knob.Places.Count > 0);
        var tasks = run.Request.KeepsLets ? [] : own.FindAll(knob => knob.Members[0] is Slot && !knob.Places[0].IsLetNamed);
        var withoutWcet = tasks.FindAll(knob => knob.Members.Cast<Slot>().Any(slot => slot.Task.Wcet is null));
        var excused = run.Judge.Nodes.Where(node => !node.KeepsEveryMargin()).SelectMany(node => node.Excused);
        return
        [
            .. Sentence(
                knobs.Except(own).Select(NameOf),
                names => $"The windows of {names} stay, since they come from a reference."),
            .. Sentence(
                own.Where(knob => knob.Places[0].IsOffsetNamed || knob.Places[0].IsLetNamed).Select(NameOf),
                names => $"What a constant or a parameter gives to {names} stays. Write a number to have it tuned."),
            .. Sentence(withoutWcet.Select(NameOf), names => $"There is no wcet for {names}, and with none a LET stays."),
            .. Sentence(
                tasks.Except(withoutWcet).Where(knob => !knob.ChangesLet).Select(NameOf),
                names => $"No other LET can be proven for {names}, since work of unknown length shares the node."),
            .. Sentence(
                excused.Where(task => task.Wcet is not null).Select(task => task.Name).Order(StringComparer.Ordinal),
                names => $"There is no room for the margin in the LET of {names}. Such a LET is not shortened."),
            .. Sentence(
                ShiftingModules(),
                names => $"A mode switch can shift {names} against the other modules of a chain. "
                    + "The figures hold wherever it falls, so they take no credit for offsets between those modules."),
        ];
    }

    private IEnumerable<string> ShiftingModules() =>
        from chain in after.Chains
        where chain.Reaction.Max is not null
        let activities = chain.Tasks.SelectMany(task => task.Slots).Concat<TimedActivity>(chain.Tasks[^1].Updates).ToList()
        where activities.DistinctBy(activity => activity.Mode.Module).Count() > 1
        from activity in activities
        where Goal.CanShift(activity)
        select activity.Mode.Module.Name;

    private IEnumerable<string> Safety() => after.Nodes.Select(node =>
    {
        var where = node.Name.Length > 0 ? $" of '{node.Name}'" : "";
        var platform = $"under {node.Policy} on {Count(node.Cores, "core")}{where}";
        var times = run.Request.Analysis.Measured.WorstTimes.Count > 0 ? "the measured times and " : "";
        return node.Dispatcher.Safety == Compiler.Safety.Safe
            ? $"It is time-safe {platform}, with {times}a margin of {Time(run.Request.Margin)}."
            : $"Its time safety {platform} is unknown. {node.Dispatcher.Reason}";
    });

    private string Quality()
    {
        var score = run.Table.Score;
        if (score.Worst == 0)
        {
            return "No chain that was asked for has a guaranteed reaction, and no timing was found that gives it one.";
        }

        var worst = $"The worst reaction is {Time(score.Worst)}";
        var effort = run.Steps.RanOut ? " More --effort may find a better one." : "";
        return score.Worst == run.LeastWorst && score.Endless == 0
            ? $"{worst}, which is optimal."
            : $"{worst}, which is the best found. No timing gets below {Time(run.LeastWorst)}.{effort}";
    }
}
