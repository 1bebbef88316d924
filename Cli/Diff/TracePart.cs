using System.Globalization;
using System.Text.RegularExpressions;
using Giotto.Tracing;

namespace Giotto.Cli.Diff;

/// <summary>One file of a trace.</summary>
/// <param name="Path">As the user would write it.</param>
/// <param name="FollowsGap">Whether the part before it is missing.</param>
internal sealed partial record TracePart(string Path, bool FollowsGap)
{
    /// <summary>The numbered parts that lie beside a trace, oldest first, and then the trace's own file.</summary>
    public static List<TracePart> Of(string path)
    {
        var folder = System.IO.Path.GetDirectoryName(path) ?? "";
        var numbered = TraceDisk.PartsOf(path)
            .Select(part => System.IO.Path.Combine(folder, System.IO.Path.GetFileName(part)))
            .OrderBy(NumberOf)
            .ToList();
        var parts = numbered.Select((part, index) =>
            new TracePart(part, NumberOf(part) != (index == 0 ? 1 : NumberOf(numbered[index - 1]) + 1)));
        return [.. parts, new TracePart(path, NumberOf(path) > 1)];
    }

    private static long NumberOf(string path) => Number().Match(path) is { Success: true } match
        ? long.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture)
        : 0;

    [GeneratedRegex(@"\.part([0-9]{4,18})(\.[^./\\]*)?$")]
    private static partial Regex Number();
}
