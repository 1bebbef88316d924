using System.Diagnostics.Metrics;

namespace Giotto;

/// <summary>The advice of .NET 9 on a histogram's buckets. .NET 8 has no place for it, so exporters choose their own.</summary>
internal sealed class InstrumentAdvice<T>
    where T : struct
{
    public IReadOnlyList<T>? HistogramBucketBoundaries { get; init; }
}

internal static class MeterExtensions
{
    public static Histogram<T> CreateHistogram<T>(
        this Meter meter,
        string name,
        string unit,
        string description,
        IEnumerable<KeyValuePair<string, object?>>? tags,
        InstrumentAdvice<T> _)
        where T : struct => meter.CreateHistogram<T>(name, unit, description, tags ?? []);
}
