using System.Globalization;
using Giotto.Compiler.Source;
using Giotto.Diagnostics;
using Giotto.Nodes;
using Giotto.Text;

namespace Giotto.Compiler.Analysis;

/// <summary>The runtime's scheduling policies, by the same names.</summary>
internal enum Policy
{
    DeadlineMonotonic,
    NonPreemptiveEdf,
    Inline,
}

/// <summary>What a project or a command line asks, as it was written. <paramref name="Place"/> is where a mistake in it is reported.</summary>
internal sealed record AnalysisRequest(string Place)
{
    private const int MostCores = 1_024;

    public string? Cores { get; init; }

    public string? Scheduling { get; init; }

    public string? Placement { get; init; }

    public string? Delay { get; init; }

    /// <summary>Each as <c>Program.event=20ms</c>.</summary>
    public IReadOnlyList<string> Gaps { get; init; } = [];

    /// <summary>Each as <c>A.t,B.u</c>, or with a budget as <c>A.t,B.u=70ms</c>.</summary>
    public IReadOnlyList<string> Chains { get; init; } = [];

    /// <summary>Whether to look for chains from sensors to actuators, if none is named.</summary>
    public bool FindsChains { get; init; }

    /// <summary>Times that stand in for the wcets of these tasks.</summary>
    public IReadOnlyDictionary<string, long> Measured { get; init; } = new Dictionary<string, long>();

    /// <summary>Told about once a second what long work is doing.</summary>
    public Action<string> Progress { get; init; } = _ => { };

    public int ParseCores() => string.IsNullOrEmpty(Cores) ? 1
        : int.TryParse(Cores, NumberStyles.None, CultureInfo.InvariantCulture, out var cores) && cores is > 0 and <= MostCores ? cores
        : throw Wrong($"{Wording.Quote(Cores!)} is not a number of cores. Give one from 1 to {Wording.Number(MostCores)}.");

    public Policy ParseScheduling()
    {
        var names = Enum.GetNames(typeof(Policy));
        var index = string.IsNullOrEmpty(Scheduling) ? 0 : Array.FindIndex(names, name => name.Equals(Scheduling, StringComparison.OrdinalIgnoreCase));
        return index >= 0 ? (Policy)index : throw Wrong($"{Wording.Quote(Scheduling!)} is not a scheduling policy. Name {Wording.Quoted(names, "or")}.");
    }

    public long ParseDelay() => string.IsNullOrEmpty(Delay) ? 0
        : string.IsNullOrEmpty(Placement) ? throw Wrong("A network delay needs a placement. Name its file too.")
        : ParseTime(Delay!, "The network delay");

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
        (text, line, message) => new RequestException(Diagnostic.AtLine(new SourceFile(path, text), line, AnalysisErrors.BadPlacement(message))));

    public RequestException Wrong(string message) => new(Diagnostic.About(Place, AnalysisErrors.BadSetting(message)));
}
