using System.Diagnostics.Metrics;
using Giotto.Kernel;

namespace Giotto.RealTime;

/// <summary>The instruments of a real-time run, which docs/hosting.md lists.</summary>
internal sealed class RunMetrics
{
    private const string MeterName = "Giotto";

    private static readonly Meter SharedMeter = new(MeterName);

    private static readonly InstrumentAdvice<double> Buckets = new()
    {
        HistogramBucketBoundaries = [1e-6, 5e-6, 1e-5, 5e-5, 1e-4, 2.5e-4, 5e-4, 1e-3, 2.5e-3, 5e-3, 1e-2, 5e-2, 0.1, 1],
    };

    private readonly Counter<long> _instants;
    private readonly Counter<long> _overruns;
    private readonly Counter<long> _aboveWcet;
    private readonly Histogram<double> _lateness;
    private readonly Histogram<double> _duration;

    public RunMetrics(IServiceProvider? services)
    {
        var meter = (services?.GetService(typeof(IMeterFactory)) as IMeterFactory)?.Create(MeterName) ?? SharedMeter;
        _instants = meter.CreateCounter<long>("giotto.instants", "{instant}", "Instants run.");
        _overruns = meter.CreateCounter<long>("giotto.task.overruns", "{overrun}", "Missed LETs.");
        _aboveWcet = meter.CreateCounter<long>("giotto.task.wcet_exceeded", "{run}", "Runs that took longer than the declared wcet.");
        _lateness = meter.CreateHistogram("giotto.instant.lateness", "s", "How late instants began.", null, Buckets);
        _duration = meter.CreateHistogram("giotto.task.duration", "s", "From the start of a task's function to its end.", null, Buckets);
    }

    public void Instant(long lateness)
    {
        _instants.Add(1);
        _lateness.Record((double)lateness / Clock.Second);
    }

    public void Overrun(Job job) => _overruns.Add(1, Tag(job));

    public void Run(Job job, long elapsed, bool aboveWcet)
    {
        _duration.Record((double)elapsed / Clock.Second, Tag(job));
        if (aboveWcet)
        {
            _aboveWcet.Add(1, Tag(job));
        }
    }

    private static KeyValuePair<string, object?> Tag(Job job) => new("giotto.task", job.Name);
}
