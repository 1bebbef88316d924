using System.Diagnostics.CodeAnalysis;
using Giotto.CompilerServices;
using Giotto.Isolation;
using Giotto.Kernel;
using Giotto.RealTime;

namespace Giotto.App;

/// <summary>
/// The thread that tells monitors of a run and takes their requests. It has no real-time priority, and does the same
/// whether or not anybody reads, so a monitor cannot change the app's timing by what it does or fails to do.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A slim event holds nothing to release.")]
internal sealed class Publisher
{
    private const int PauseMilliseconds = 20;
    private const int FiguresMilliseconds = 250;

    private static readonly TimeSpan ClosingPatience = TimeSpan.FromSeconds(1);

    private readonly ProgramRun _run;
    private readonly RealTimeExecutor _executor;
    private readonly MonitorRegion _region;
    private readonly MonitorWriter _writer;
    private readonly RowPublisher _rows;
    private readonly TimedJob[][] _tasks;
    private readonly bool _canSet;
    private readonly Thread _thread;
    private readonly ManualResetEventSlim _isClosing = new(initialState: false, spinCount: 0);
    private List<Port> _safeValues = [];
    private GiottoException? _error;
    private long _figuresDueAt;

    /// <summary>Starts the thread, which disposes the region at its end.</summary>
    public Publisher(ProgramRun run, MonitorRegion region, RowQueue queue, Dictionary<Port, MonitoredPort> ports)
    {
        _run = run;
        _executor = run.Executor!;
        _region = region;
        _writer = new MonitorWriter(region.Records);
        _rows = new RowPublisher(run.Machine, queue, ports, _writer);
        _tasks = [.. _executor.Jobs.GroupBy(timed => timed.Job.Name).Select(jobs => jobs.ToArray())];
        _canSet = run.Options.MonitorCanSet;
        _thread = new Thread(Run) { Name = "Giotto monitor", IsBackground = true };
        _thread.Start();
    }

    /// <summary>Publishes the last rows and the end, within a time limit.</summary>
    public void Close(List<Port> safeValues, GiottoException? error)
    {
        _safeValues = safeValues;
        _error = error;
        _isClosing.Set();
        _thread.Join(ClosingPatience);
    }

    private void Run()
    {
        using var region = _region;
        try
        {
            while (!_isClosing.Wait(PauseMilliseconds))
            {
                PublishNews();
                Answer(region.Requests.Take());
            }

            _rows.Drain();
            _safeValues.ForEach(_rows.PublishSafeValue);
            PublishFigures();
            _writer.EndOfRun(_error?.Diagnostic);
        }
        catch (Exception error)
        {
            // The text of a library's type is that library's code. Whatever fails here, control must go on.
            var message = $"The monitor gets nothing further, since a value could not be published: {error.Message}";
            _run.Machine.Warn(message);
            _writer.EndOfRun(message);
        }
    }

    private void PublishNews()
    {
        // A program of events has no instants while it waits, and its time passes all the same.
        var reached = _executor.StampOfEvent() - (_executor.Timekeeper.Behind / Clock.Microsecond);
        _rows.Drain();
        _writer.Beat(_run.Machine.IsOver ? _writer.Time : Math.Max(_writer.Time, reached));
        if (Environment.TickCount64 >= _figuresDueAt && _run.Ready.IsCompleted)
        {
            _figuresDueAt = Environment.TickCount64 + FiguresMilliseconds;
            _rows.Repeat();
            PublishFigures();
        }
    }

    private void PublishFigures()
    {
        _writer.Figures(_executor.Timekeeper.Lateness, _run.Stall);
        foreach (var jobs in _tasks)
        {
            _writer.Task(jobs);
        }
    }

    // The permission is checked here, since any process of this user can write a request.
    private void Answer(SetRequest? request)
    {
        if (request is null)
        {
            return;
        }

        try
        {
            var setting = new ParameterSetting(request.Name, request.Value, SettingOrigin.Program, null);
            _run.Parameters.Set(_canSet ? setting : throw MonitorErrors.MayNotSet());
            _writer.Answer(request.Number, null);
        }
        catch (GiottoException error)
        {
            _writer.Answer(request.Number, error.Diagnostic);
        }
    }
}
