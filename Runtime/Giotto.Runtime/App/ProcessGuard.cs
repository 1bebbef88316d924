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

/// <summary>
/// Ends runs safely before the process ends: at a signal, at <c>Environment.Exit</c>, and at an unhandled exception.
/// </summary>
internal sealed class ProcessGuard : IDisposable
{
    /// <summary><c>timeout</c> and <c>dotnet run</c> deliver one signal twice.</summary>
    private static readonly TimeSpan Echo = TimeSpan.FromSeconds(1);

    /// <summary>The runtime needs far less to report an unhandled exception and end the process.</summary>
    private static readonly TimeSpan CrashTime = TimeSpan.FromSeconds(5);

    private readonly List<IRun> _runs;
    private readonly SignalResponse _response;
    private readonly Task _done;
    private readonly List<PosixSignalRegistration> _signals = [];
    private long _firstSignalAt;

    /// <param name="runs">The runs to end.</param>
    /// <param name="response">What to do about signals.</param>
    /// <param name="done">Ends when the process may.</param>
    public ProcessGuard(List<IRun> runs, SignalResponse response, Task done)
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

    // As a shell reports a process that the signal has killed.
    private static int ExitCodeOf(PosixSignal signal) => 128 + signal switch
    {
        PosixSignal.SIGHUP => 1,
        PosixSignal.SIGINT => 2,
        PosixSignal.SIGQUIT => 3,
        _ => 15,
    };

    // The end of the run may let Main return. That must not overtake what was about to end the process.
    private static void HoldExit(Func<bool> isAverted, TimeSpan limit) =>
        AppDomain.CurrentDomain.ProcessExit += (_, _) => SpinWait.SpinUntil(isAverted, limit);

    // The app's own handlers run before or after this one, so whether they cancel the signal cannot count here.
    private void OnSignal(PosixSignalContext signal)
    {
        var isFirst = Interlocked.CompareExchange(ref _firstSignalAt, Stopwatch.GetTimestamp(), 0) == 0;
        if (isFirst && _response == SignalResponse.PassOn)
        {
            HoldExit(() => signal.Cancel, Echo);
        }

        _runs.ForEach(run => run.RequestEnd());
        if (Stopwatch.GetElapsedTime(_firstSignalAt) > Echo)
        {
            SkipTheRest(signal.Signal);
            return;
        }

        signal.Cancel |= _response == SignalResponse.Absorb;
        var closesConsole = OperatingSystem.IsWindows() && signal.Signal is (PosixSignal.SIGHUP or PosixSignal.SIGTERM);
        if (_response == SignalResponse.PassOn || closesConsole)
        {
            // The process ends when this handler returns.
            Task.WaitAny(_done);
        }
    }

    private void SkipTheRest(PosixSignal signal)
    {
        _runs.ForEach(run => run.Safe.Wait());

        // A host cancels every signal, so to let this one through is not enough.
        if (_response == SignalResponse.Absorb && !_done.IsCompleted)
        {
            AppDomain.CurrentDomain.ProcessExit -= OnExit;
            Environment.Exit(ExitCodeOf(signal));
        }
    }

    private void OnExit(object? sender, EventArgs arguments)
    {
        foreach (var run in _runs)
        {
            run.IsProcessExiting = true;
            run.Stop();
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
        HoldExit(() => false, CrashTime);
        _runs.ForEach(run => run.Crash(arguments.ExceptionObject));
        Task.WaitAny(_done);
    }
}
