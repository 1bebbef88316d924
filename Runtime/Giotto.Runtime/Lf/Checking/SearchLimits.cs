using System.Diagnostics;
using System.Globalization;
using static Giotto.Text.Wording;

namespace Giotto.Lf.Checking;

/// <summary>Holds all searches of one check to the limits of its options, and reports their progress.</summary>
internal sealed class SearchLimits(CheckerOptions options)
{
    private const int LookEvery = 256;

    private readonly Stopwatch _watch = Stopwatch.StartNew();
    private TimeSpan _nextProgress = TimeSpan.FromSeconds(1);
    private int _calls;

    public CheckerOptions Options => options;

    /// <summary>How many steps from the start the current search is.</summary>
    public int Depth { get; set; }

    /// <summary>To be called for each new state.</summary>
    public void CheckRoom(int states, long memory)
    {
        if (states > options.MaxStates || memory > options.MaxMemory)
        {
            throw Reached(states > options.MaxStates
                ? Count(options.MaxStates, "state")
                : $"{Number(options.MaxMemory >> 20)} MiB");
        }
    }

    /// <summary>Counts a transition.</summary>
    /// <returns>Whether it is time for <see cref="CheckTime"/>.</returns>
    public bool IsDue() => (_calls++ & (LookEvery - 1)) == 0;

    public void CheckTime(int states, long memory)
    {
        var elapsed = _watch.Elapsed;
        if (elapsed >= options.MaxTime)
        {
            throw Reached(Time((long)options.MaxTime.Value.TotalMicroseconds));
        }

        if (elapsed >= _nextProgress)
        {
            _nextProgress = elapsed + TimeSpan.FromSeconds(1);
            var reach = $"{Count(states, "state")}, {Count(Depth, "step")} deep";
            options.Progress?.Invoke(string.Create(
                CultureInfo.InvariantCulture, $"{elapsed.TotalSeconds:0} s: {reach}, {memory >> 20} MiB."));
        }
    }

    private static SearchLimitException Reached(string limit) => new($"it has reached the limit of {limit}");
}

/// <summary>The program has outgrown what the search can hold. The message follows "since".</summary>
internal sealed class SearchLimitException(string reason) : InvalidOperationException(reason);
