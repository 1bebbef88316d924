using System.Diagnostics.Metrics;
using Giotto.Kernel;

namespace Giotto.RealTime;

/// <summary>The instruments of a real-time run, which docs/reference/hosting.md lists.</summary>
internal sealed class RunMetrics
{
    private const string MeterName = "Giotto";

    private static readonly Lazy<Meter> SharedMeter = new(() => new Meter(MeterName));

    private readonly Task _creating;
    private Counter<long> _instants = null!;
    private Counter<long> _overruns = null!;
    private Counter<long> _aboveWcet = null!;
    private Histogram<double> _lateness = null!;
    private Histogram<double> _duration = null!;

    /// <summary>
    /// Begins to create the instruments. The first meter of a process takes as long as all the rest of loading.
    /// </summary>
    public RunMetrics(IServiceProvider? services)
    {
        var factory = services?.GetService(typeof(IMeterFactory));
        _creating = Task.Factory.StartNew(
            () => Create(factory), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public void WaitUntilCreated() => _creating.GetAwaiter().GetResult();

    public void Instant(long lateness)
    {
        _instants.Add(1);
        _lateness.Record((double)lateness / Clock.Second);
    }

    public void Overrun(Job job) => Overrun(job.Name);

    public void Overrun(string task) => _overruns.Add(1, Tag(task));

    public void Run(Job job, long elapsed, bool aboveWcet)
    {
        Run(job.Name, elapsed);
        if (aboveWcet)
        {
            AboveWcet(job.Name);
        }
    }

    public void Run(string task, long elapsed) => _duration.Record((double)elapsed / Clock.Second, Tag(task));

    public void AboveWcet(string task) => _aboveWcet.Add(1, Tag(task));

    private static KeyValuePair<string, object?> Tag(string task) => new("giotto.task", task);

    private void Create(object? factory)
    {
        var meter = (factory as IMeterFactory)?.Create(MeterName) ?? SharedMeter.Value;
        var buckets = new InstrumentAdvice<double>
        {
            HistogramBucketBoundaries = [1e-6, 5e-6, 1e-5, 5e-5, 1e-4, 2.5e-4, 5e-4, 1e-3, 2.5e-3, 5e-3, 1e-2, 5e-2, 0.1, 1],
        };
        _instants = meter.CreateCounter<long>("giotto.instants", "{instant}", "Instants run.");
        _overruns = meter.CreateCounter<long>("giotto.task.overruns", "{overrun}", "Missed LETs.");
        _aboveWcet = meter.CreateCounter<long>(
            "giotto.task.wcet_exceeded", "{run}", "Runs that took longer than the declared wcet.");
        _lateness = meter.CreateHistogram("giotto.instant.lateness", "s", "How late instants began.", null, buckets);
        _duration = meter.CreateHistogram(
            "giotto.task.duration", "s", "From the start of a task's function to its end.", null, buckets);
    }
}
