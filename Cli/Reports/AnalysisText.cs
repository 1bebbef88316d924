using Giotto.Compiler;
using Giotto.Compiler.Analysis;
using Giotto.Compiler.Analysis.Chains;
using static Giotto.Text.Wording;

namespace Giotto.Cli.Reports;

/// <summary>An analysis as tables for a terminal.</summary>
internal static class AnalysisText
{
    private const int MostSchedules = 20;

    public static string Of(TimingAnalysis analysis)
    {
        IEnumerable<string>[] parts = [Verdicts(analysis), Chains(analysis), Schedules(analysis.Model)];
        return string.Join("\n\n", parts.Select(lines => string.Join('\n', lines)).Where(text => text.Length > 0));
    }

    private static IEnumerable<string> Verdicts(TimingAnalysis analysis)
    {
        static string Says(Verdict verdict) =>
            AnalysisJson.Word(verdict) + (verdict.Reason.Length > 0 ? $": {verdict.Reason}" : "");

        List<string[]> rows = [];
        foreach (var node in analysis.Nodes)
        {
            var name = node.Name.Length > 0 ? node.Name : "all modules";
            var percent = 100 * node.Share / node.Cores;
            var load = FormattableString.Invariant($"{percent:0.#}% of {Count(node.Cores, "core")}");
            rows.Add([name, load, $"{node.Policy}", Says(node.Dispatcher)]);
            rows.Add([name, load, "EDF", Says(node.Edf)]);
        }

        foreach (var program in analysis.ProgramVerdicts)
        {
            rows.Add([program.Name, "", $"{program.Policy}", Says(program.Dispatcher)]);
            rows.Add([program.Name, "", "the best, on 1 core", Says(program.Game)]);
        }

        return Table(["Time safety of", "Load", "Scheduler", "Verdict"], rows);
    }

    private static IEnumerable<string> Chains(TimingAnalysis analysis)
    {
        if (analysis.Chains.Count == 0 && !analysis.HasMoreChains)
        {
            return ["No chain of TDL tasks leads from a sensor to an actuator. Name one with --chain."];
        }

        var table = Table(["Max reaction", "Min reaction", "Max data age", "Chain"], analysis.Chains.SelectMany(Rows));
        return analysis.HasMoreChains
            ? table.Append($"The search stopped at {Count(analysis.Chains.Count, "chain")}. Name others with --chain.")
            : table;
    }

    // An actuator has a row of its own if its update makes the chain longer.
    private static IEnumerable<string[]> Rows(Chain chain)
    {
        string[] Row(Reaction reaction, string name, string knownCaveat)
        {
            var most = reaction.Max is { } max ? Time(max) : "none";
            var caveat = reaction.IsExact || reaction.Caveat == knownCaveat ? "" : $"  ({reaction.Caveat})";
            return [most, Time(reaction.Min), most, name + caveat];
        }

        return chain.ToActuators()
            .Where(item => item.Reaction != chain.Reaction)
            .Select(item => Row(item.Reaction, $"  to the actuator {item.Actuator}", chain.Reaction.Caveat))
            .Prepend(Row(chain.Reaction, chain.Name, knownCaveat: ""));
    }

    // The source says it all for a module with nothing but rates.
    private static IEnumerable<string> Schedules(TimingModel model)
    {
        var kinds = ModuleKind.In(model)
            .FindAll(kind => kind.Template is not null || kind.First.Code.Modes.Any(mode => !mode.IsUnrolled));
        var rows = kinds.Take(MostSchedules).SelectMany(kind => kind.First.Modes
            .SelectMany(mode => mode.Activities.Select((activity, index) => Row(activity, isFirst: index == 0)))
            .Select((row, index) => (string[])[index == 0 ? kind.Title : "", .. row]));
        var table = Table(["Schedule of", "Mode", "Slot", "Offset", "LET", "Activity"], rows);
        return kinds.Count > MostSchedules
            ? table.Append($"There are {Number(kinds.Count - MostSchedules)} more. --json lists them all.")
            : table;
    }

    private static string[] Row(TimedActivity activity, bool isFirst)
    {
        var view = ActivityView.Of(activity);
        var window = activity.Window;
        var what = view.Kind == "switch" ? $"{(view.Aborts ? "abort" : "switch")} to" : view.Kind;
        return
        [
            isFirst ? activity.Mode.Name : "",
            AtLeast(window.ShortestSlot, window.LongestSlot),
            view.OffsetUs > 0 ? Time(view.OffsetUs) : "",
            view.Background ? "background" : view.LetUs is { } let ? AtLeast(let, window.LongestLet) : "",
            $"{what} {view.Name}{(view.Guard is null ? "" : $" if {view.Guard}")}",
        ];
    }

    private static string AtLeast(long least, long most) => Time(least) + (most > least ? "+" : "");

    public static IEnumerable<string> Table(string[] heads, IEnumerable<string[]> rows)
    {
        List<string[]> all = [heads, .. rows];
        int[] widths = [.. heads.Select((_, column) => all.Max(row => row[column].Length))];
        string Line(string[] row) => string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column])));

        return all.Count == 1 ? [] : all.Select(row => Line(row).TrimEnd());
    }
}
