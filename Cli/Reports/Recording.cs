using System.Globalization;
using Giotto.Compiler.Analysis;

namespace Giotto.Cli.Reports;

/// <summary>Spans of time, in the order of their starts.</summary>
internal sealed class Spans
{
    public List<long> Starts { get; } = [];

    public List<long> Lengths { get; } = [];

    public IEnumerable<(long Start, long Length)> All => Starts.Zip(Lengths);

    public void Add(long start, long length)
    {
        var index = Starts.Count;
        while (index > 0 && Starts[index - 1] > start)
        {
            index--;
        }

        Starts.Insert(index, start);
        Lengths.Insert(index, length);
    }
}

internal sealed class TaskTrack(string name)
{
    public string Name { get; } = name;

    /// <summary>The LETs.</summary>
    public Spans Slots { get; } = new();

    /// <summary>When it really ran, preemptions included.</summary>
    public Spans Runs { get; } = new();

    /// <summary>From each release in the background until its result appeared, or it was cancelled.</summary>
    public Spans Background { get; } = new();

    /// <summary>When a switch cancelled a run.</summary>
    public List<long> Aborts { get; } = [];

    public List<long> Overruns { get; } = [];

    /// <summary>When a run was void or a release was dropped, with the trace's word for why.</summary>
    public List<(long Time, string Reason)> Skips { get; } = [];

    /// <summary>When another node lacked its value.</summary>
    public List<long> Misses { get; } = [];

    public IEnumerable<Incident> Incidents()
    {
        IEnumerable<Incident> Of(string fault, IEnumerable<long> times, bool isLate) =>
            times.Distinct().ToList() is [_, ..] all ? [new Incident(Name, fault, all.Count, all.Min(), isLate)] : [];

        var skips = Skips.ToLookup(skip => skip.Reason == "exception", skip => skip.Time);
        return
        [
            .. Of("missed its LET", Overruns.Count > 0 ? Overruns : skips[false], isLate: true),
            .. Of("was late on another node", Misses, isLate: true),
            .. Of("threw an exception", skips[true], isLate: false),
        ];
    }
}

/// <summary>The values of a port, the modes of a module or the occurrences of an event.</summary>
/// <param name="name">The name in its rows.</param>
/// <param name="kind">The kind of its rows.</param>
internal sealed class ValueTrack(string name, string kind)
{
    public string Name { get; } = name;

    public string Kind { get; } = kind;

    public List<long> Times { get; } = [];

    public List<string> Values { get; } = [];

    /// <summary>Whether all its values are numbers or truth values, and it is no string.</summary>
    public bool IsNumeric { get; set; } = kind is not ("mode" or "event");

    public bool IsPort => Kind is not ("mode" or "event");

    /// <summary>Whether its port is declared as a <c>string</c> or a <c>char</c>.</summary>
    public bool IsText { get; init; }

    /// <summary>Whether its port is declared as a <c>long</c>.</summary>
    public bool IsLong { get; init; }

    /// <summary>Whether <see cref="Number"/> keeps every digit. Only reals are written with an exponent.</summary>
    public static bool FitsDouble(string text)
    {
        const int SafeDigits = 15;
        static decimal? Exact(string? text) =>
            decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;

        return text.Length <= SafeDigits
            || text.Contains('E', StringComparison.OrdinalIgnoreCase)
            || (Exact(text) is { } written && written == Exact(Number(text)?.ToString("R", CultureInfo.InvariantCulture)));
    }

    public static double? Number(string text) => text switch
    {
        "true" => 1,
        "false" => 0,
        _ => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null,
    };
}

/// <summary>The traces of one run, by task and by port. Times are in microseconds.</summary>
internal sealed class Recording
{
    public SortedDictionary<string, TaskTrack> Tasks { get; } = new(StringComparer.Ordinal);

    public SortedDictionary<string, ValueTrack> Values { get; } = new(StringComparer.Ordinal);

    /// <summary>What the page calls it beside another run.</summary>
    public string Name { get; set; } = "";

    /// <summary>Sentences on what its traces lack.</summary>
    public List<string> Caveats { get; } = [];

    /// <summary>Set if a trace was limited to names that leave out a task.</summary>
    public GiottoException? WhyNotMeasured { get; set; }

    public long End { get; set; }

    public long Rows { get; set; }

    public Measurements Measurements()
    {
        var worst = Tasks.Values
            .Where(task => task.Runs.Lengths.Count > 0)
            .ToDictionary(task => task.Name, task => task.Runs.Lengths.Max());
        return new Measurements(worst, [.. Tasks.Values.SelectMany(task => task.Incidents())]);
    }
}
