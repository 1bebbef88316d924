using System.CommandLine;
using Giotto.Cli.Projects;
using Giotto.Compiler.Analysis;
using Giotto.Diagnostics;

namespace Giotto.Cli;

/// <summary>The flags that 'analyze' and 'report' share.</summary>
internal sealed class AnalysisOptions
{
    private readonly Option<string> _cores = Flag<string>("--cores", "N", "The cores of each node, 1 by default.");

    private readonly Option<string> _scheduling =
        Flag<string>("--scheduling", "POLICY", "DeadlineMonotonic (the default), NonPreemptiveEdf or Inline.");

    private readonly Option<string> _spin =
        Flag<string>("--spin", "TIME", "The machine's longest spin before an instant, 120us by default.");

    private readonly Option<string> _instantCost =
        Flag<string>("--instant-cost", "TIME", "The machine's time for one instant, 20us by default.");

    private readonly Option<string> _nodes =
        Flag<string>("--nodes", "FILE", "Judge each node of this placement by itself.");

    private readonly Option<string> _delay = Flag<string>("--delay", "TIME", "The longest time that a message takes.");

    private readonly Option<string[]> _gaps =
        Flag<string[]>("--gap", "Program.event=TIME", "The least time between two of an event. Repeatable.");

    private readonly Option<string[]> _chains =
        Flag<string[]>("--chain", "A.t,B.u", "A chain to measure, with a budget after '='. Repeatable.");

    public Option<string[]> Traces { get; } =
        Flag<string[]>("--trace", "FILE", "A trace of these modules; one for each node.");

    public Option<bool> Measured { get; } =
        new("--measured") { Description = "Judge the traces' run: its worst execution times, and its overruns." };

    public IEnumerable<Option> All =>
        [_cores, _scheduling, _spin, _instantCost, _nodes, _delay, _gaps, _chains, Traces, Measured];

    /// <summary>What the flags ask. Where one is not given, the project's setting counts.</summary>
    public AnalysisRequest Request(ParseResult call, ProjectFile? project)
    {
        var settings = project?.Analysis ?? new AnalysisRequest(Diagnostic.CommandLine);
        var hasFlags = All.Except([Traces, Measured]).Any(flag => call.GetResult(flag) is { Implicit: false });
        return new(hasFlags ? Diagnostic.CommandLine : settings.Place)
        {
            Cores = call.GetValue(_cores) ?? settings.Cores,
            Scheduling = call.GetValue(_scheduling) ?? settings.Scheduling,
            Spin = call.GetValue(_spin) ?? settings.Spin,
            InstantCost = call.GetValue(_instantCost) ?? settings.InstantCost,
            Placement = call.GetValue(_nodes) ?? settings.Placement,
            Delay = call.GetValue(_delay) ?? settings.Delay,
            Gaps = call.GetValue(_gaps) is { Length: > 0 } gaps ? gaps : settings.Gaps,
            Chains = call.GetValue(_chains) is { Length: > 0 } chains ? chains : settings.Chains,
            FindsChains = true,
        };
    }

    private static Option<T> Flag<T>(string name, string argument, string description) =>
        new(name) { Description = description, HelpName = argument };
}
