using System.Globalization;
using Giotto.Compiler.Source;
using Giotto.Compiler.XGiotto.Checking;
using Giotto.Diagnostics;
using Giotto.Nodes;
using Giotto.Text;
using Giotto.XCode;

namespace Giotto.Compiler.Analysis;

/// <summary>What a project or a command line asks, as it was written.</summary>
/// <param name="Place">Where a mistake in it is reported.</param>
internal sealed record AnalysisRequest(string Place)
{
    private const int MostCores = 1_024;

    public string? Cores { get; init; }

    public string? Scheduling { get; init; }

    public string? Placement { get; init; }

    public string? Delay { get; init; }

    public string? Spin { get; init; }

    public string? InstantCost { get; init; }

    /// <summary>Each as <c>Program.event=20ms</c>.</summary>
    public IReadOnlyList<string> Gaps { get; init; } = [];

    /// <summary>Each as <c>A.t,B.u</c>, or with a budget as <c>A.t,B.u=70ms</c>.</summary>
    public IReadOnlyList<string> Chains { get; init; } = [];

    /// <summary>Whether to look for chains from sensors to actuators, if none is named.</summary>
    public bool FindsChains { get; init; }

    public Measurements Measured { get; init; } = Measurements.None;

    /// <summary>Told about once a second what long work is doing.</summary>
    public Action<string> Progress { get; init; } = _ => { };

    public int ParseCores()
    {
        if (Cores is not { Length: > 0 } text)
        {
            return 1;
        }

        var isNumber = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var cores);
        return isNumber && cores is > 0 and <= MostCores ? cores : throw Wrong(
            $"{Wording.Quote(text)} is not a number of cores. Give one from 1 to {Wording.Number(MostCores)}.");
    }

    public Policy ParseScheduling()
    {
        if (Scheduling is not { Length: > 0 } text)
        {
            return Policy.DeadlineMonotonic;
        }

        var names = Enum.GetNames(typeof(Policy));
        var index = Array.FindIndex(names, name => name.Equals(text, StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? (Policy)index
            : throw Wrong($"{Wording.Quote(text)} is not a scheduling policy. Name {Wording.Quoted(names, "or")}.");
    }

    /// <summary>The gap of each external event, by its full name.</summary>
    public Dictionary<string, long> ParseGaps(IEnumerable<CheckedProgram> programs)
    {
        var gaps = programs
            .SelectMany(program => program.Events
                .Where(item => item.Entry.Form == EventForm.External)
                .Select(item => $"{program.Name}.{item.Variable.Name}"))
            .ToDictionary(name => name, _ => 0L);
        foreach (var parts in Gaps.Select(gap => gap.Split(['='], 2)))
        {
            var name = parts[0];
            if (!gaps.ContainsKey(name))
            {
                var advice = Spelling.Suggest(name, gaps.Keys, "Name one as 'Program.event'.");
                throw Wrong($"There is no external event {Wording.Quote(name)}.{advice}");
            }

            gaps[name] = ParseTime(parts.ElementAtOrDefault(1) ?? "", $"The gap of '{name}'");
        }

        return gaps;
    }

    public long ParseDelay() => string.IsNullOrEmpty(Delay) ? 0
        : string.IsNullOrEmpty(Placement) ? throw Wrong("A network delay needs a placement. Name its file too.")
        : ParseTime(Delay!, "The network delay");

    public MachineCost ParseCost()
    {
        // The runtime takes a longer spin as a second too.
        const long Second = 1_000_000;
        long Parse(string? text, string subject, long usual) =>
            text is { Length: > 0 } ? Math.Min(Second, ParseTime(text, subject)) : usual;

        return new MachineCost(
            Parse(Spin, "The spin", MachineCost.Usual.Spin),
            Parse(InstantCost, "The cost of an instant", MachineCost.Usual.Instant));
    }

    public long ParseTime(string text, string subject)
    {
        try
        {
            return TimeText.Microseconds(text.Trim());
        }
        catch (FormatException needs)
        {
            throw Wrong($"{subject} needs {needs.Message}, not {Wording.Quote(text)}.");
        }
    }

    public Placement? ReadPlacement() => Placement is not { Length: > 0 } path ? null : Nodes.Placement.Read(
        path,
        reason => new RequestException(Diagnostic.About(path, ProjectErrors.CannotRead(reason))),
        (text, line, message) => new RequestException(
            Diagnostic.AtLine(new SourceFile(path, text), line, AnalysisErrors.BadPlacement(message))));

    public RequestException Wrong(string message) => new(Diagnostic.About(Place, AnalysisErrors.BadSetting(message)));
}
