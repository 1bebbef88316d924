using Giotto.Compiler;
using Giotto.Compiler.Analysis;
using static Giotto.Text.Wording;

namespace Giotto.Cli.Reports;

/// <summary>An analysis as tables for a terminal.</summary>
internal static class AnalysisText
{
    public static string Of(TimingAnalysis analysis)
    {
        List<(string Subject, string Load, string Scheduler, Verdict Verdict)> verdicts = [];
        foreach (var node in analysis.Nodes)
        {
            var (name, load) = (node.Name.Length > 0
                ? node.Name
                : "all modules", FormattableString.Invariant($"{100 * node.Share / node.Cores:0.#}% of {Count(node.Cores, "core")}"));
            verdicts.AddRange([(name, load, $"{node.Policy}", node.Dispatcher), (name, load, "EDF", node.Edf)]);
        }

        verdicts.AddRange(analysis.ProgramVerdicts.Select(program => (program.Name, "", "any, on 1 core", program.Verdict)));
        return string.Join('\n', [
            .. Table(["Time safety of", "Load", "Scheduler", "Verdict"], verdicts.Select(row => new[]
            {
                row.Subject, row.Load, row.Scheduler, $"{AnalysisJson.Word(row.Verdict)}{(row.Verdict.Reason.Length > 0 ? ": " : "")}{row.Verdict.Reason}",
            })),
            "",
            .. analysis.Chains.Count == 0 ? ["No chain of TDL tasks leads from a sensor to an actuator. Name one with --chain."]
                : Table(["Max reaction", "Min reaction", "Max data age", "Chain"], analysis.Chains.Select(chain => new[]
                {
                    Time(chain.MaxReaction), Time(chain.MinReaction),
                        Time(chain.MaxDataAge), chain.Name + (chain.Caveat.Length > 0 ? $"  ({chain.Caveat})" : ""),
                })),
            .. analysis.HasMoreChains ? [$"The search stopped at {Count(analysis.Chains.Count, "chain")}. Name others with --chain."] : Array.Empty<string>(),
        ]).TrimStart('\n');
    }

    private static IEnumerable<string> Table(string[] heads, IEnumerable<string[]> rows)
    {
        List<string[]> all = [heads, .. rows];
        int[] widths = [.. heads.Select((_, column) => all.Max(row => row[column].Length))];
        return all.Count == 1 ? [] : all.Select(row => string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
    }
}
