using System.Globalization;
using Giotto.Isolation;

namespace Giotto.Cli.Monitor;

/// <summary>How long the runs of one task take, in microseconds.</summary>
internal sealed class TaskTimes(TaskDescription description)
{
    private long? _longestSinceFigures;

    public TaskDescription Description { get; } = description;

    public long Runs { get; private set; }

    /// <summary>The longest run between the last two figures that had one. A background task has none.</summary>
    public long? Recent { get; private set; }

    public long Worst { get; private set; }

    public long RunsAboveWcet { get; private set; }

    public long Overruns { get; private set; }

    /// <param name="execution">The value of an <c>execution</c> row, which is <c>[release start duration]</c>.</param>
    public static ReadOnlySpan<char> DurationIn(ReadOnlySpan<char> execution) =>
        execution[(execution.LastIndexOf(' ') + 1)..].TrimEnd(']');

    /// <inheritdoc cref="DurationIn"/>
    public void TakeRun(ReadOnlySpan<char> execution)
    {
        if (long.TryParse(DurationIn(execution), CultureInfo.InvariantCulture, out var duration))
        {
            _longestSinceFigures = Math.Max(_longestSinceFigures ?? 0, duration);
        }
    }

    public void TakeFigures(ref RecordReader record)
    {
        Runs = record.Long();
        Worst = (record.Long() + 999) / 1_000;
        RunsAboveWcet = record.Long();
        Overruns = record.Long();
        Recent = _longestSinceFigures ?? Recent;
        _longestSinceFigures = null;
    }
}
