using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Giotto.App;

/// <summary>What a signal does besides ending the runs.</summary>
internal enum SignalResponse
{
    /// <summary>Signals are the app's own business, and do not end the runs.</summary>
    None,

    /// <summary>Once the runs have ended, the signal does what it would have done.</summary>
    PassOn,

    /// <summary>The process goes on, and whoever started the runs ends it.</summary>
    Absorb,
}

/// <summary>Ends runs safely before the process ends: at a signal, at <c>Environment.Exit</c>, and at an unhandled exception.</summary>
internal sealed class ProcessGuard : IDisposable
{
    /// <summary><c>timeout</c> and <c>dotnet run</c> deliver one signal twice.</summary>
    private static readonly TimeSpan Echo = TimeSpan.FromSeconds(1);

    private readonly List<ProgramRun> _runs;
    private readonly SignalResponse _response;
    private readonly Task _done;
    private readonly List<PosixSignalRegistration> _signals = [];
    private long _firstSignalAt;

    /// <param name="runs">The runs to end.</param>
    /// <param name="response">What to do about signals.</param>
    /// <param name="done">Ends when the process may.</param>
    public ProcessGuard(List<ProgramRun> runs, SignalResponse response, Task done)
    {
        _runs = runs;
        _response = response;
        _done = done;
        AppDomain.CurrentDomain.ProcessExit += OnExit;
        AppDomain.CurrentDomain.UnhandledException += OnCrash;
        if (response != SignalResponse.None)
        {
            // Windows raises SIGHUP when the console is closed, and SIGQUIT at Ctrl-Break.
            _signals.Add(PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal));
            _signals.Add(PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal));
            _signals.Add(PosixSignalRegistration.Create(PosixSignal.SIGHUP, OnSignal));
            _signals.Add(PosixSignalRegistration.Create(PosixSignal.SIGQUIT, OnSignal));
        }
    }

    public bool WasSignaled => Volatile.Read(ref _firstSignalAt) != 0;

    /// <summary>Whether the process is going down with an unhandled exception.</summary>
    public bool HasCrashed { get; private set; }

    public void Dispose()
    {
        AppDomain.CurrentDomain.ProcessExit -= OnExit;
        AppDomain.CurrentDomain.UnhandledException -= OnCrash;

        // After a signal its echo may still come.
        if (!WasSignaled)
        {
            _signals.ForEach(signal => signal.Dispose());
        }
    }

    private void OnSignal(PosixSignalContext signal)
    {
        if (_response == SignalResponse.PassOn && signal.Cancel)
        {
            return;
        }

        Interlocked.CompareExchange(ref _firstSignalAt, Stopwatch.GetTimestamp(), 0);
        var isInsistent = Stopwatch.GetElapsedTime(_firstSignalAt) > Echo;
        _runs.ForEach(run => run.RequestEnd());
        signal.Cancel |= _response == SignalResponse.Absorb && !isInsistent;
        if (isInsistent)
        {
            _runs.ForEach(run => run.Safe.Wait());
        }
        else if (_response == SignalResponse.PassOn || (OperatingSystem.IsWindows() && signal.Signal is (PosixSignal.SIGHUP or PosixSignal.SIGTERM)))
        {
            // The process ends when this handler returns.
            Task.WaitAny(_done);
        }
    }

    private void OnExit(object? sender, EventArgs arguments)
    {
        foreach (var run in _runs)
        {
            run.IsProcessExiting = true;
            run.Machine.Stop();
        }

        Task.WaitAny(_done);
        if (Environment.ExitCode == 0 && _runs.Exists(run => run.Completion.IsFaulted))
        {
            Environment.ExitCode = ConsoleRun.Fault;
        }
    }

    private void OnCrash(object sender, UnhandledExceptionEventArgs arguments)
    {
        HasCrashed = true;
        _runs.ForEach(run => run.Machine.Fail(RunErrors.Crashed(arguments.ExceptionObject, run.Machine.Now)));
        Task.WaitAny(_done);
    }
}
