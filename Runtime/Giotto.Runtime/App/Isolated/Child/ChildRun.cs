using System.Runtime.InteropServices;
using Giotto.CompilerServices;
using Giotto.Isolation;
using Giotto.RealTime.Platform;
using Giotto.Views;

namespace Giotto.App;

/// <summary>
/// The life of a child process, in place of <c>Main</c>. It makes an ordinary <see cref="ProgramRun"/> of what the
/// parent sends, ends that when the parent asks or is gone, and reports how it went.
/// </summary>
internal sealed class ChildRun(Channel channel, SharedFile? memory)
{
    /// <summary>How long the constructors may take when the safe values wait for them.</summary>
    public static readonly TimeSpan RescueTime = TimeSpan.FromSeconds(30);

    /// <summary>The runtime needs far less to end a process that is exiting or has crashed.</summary>
    private static readonly TimeSpan ExitTime = TimeSpan.FromSeconds(5);

    private readonly Reporter _reporter = new(channel);
    private readonly List<PosixSignalRegistration> _signals = [];
    private readonly Launch _launch = new(new MachineOptions());
    private readonly TaskCompletionSource _reported = new();
    private SharedViews? _views;
    private AppLine? _line;
    private volatile bool _wasSignaled;
    private bool _isUnwanted;

    /// <summary>Returns only if this process is no child.</summary>
    public static void Enter()
    {
        if (Inheritance.Take() is { } inheritance)
        {
            Environment.Exit(new ChildRun(inheritance.Channel, inheritance.Memory).Run());
        }
    }

    private int Run()
    {
        // Ctrl-C reaches this process too. Whether it ends the run is for the options to say, and it never skips the end.
        Absorb(PosixSignal.SIGINT);
        Absorb(PosixSignal.SIGTERM);
        Absorb(PosixSignal.SIGHUP);
        Absorb(PosixSignal.SIGQUIT);
        channel.Send(MessageKind.Alive);
        _reporter.Start();
        try
        {
            return ReceiveLaunch() ? Run(CreateRun()) : ConsoleRun.Fault;
        }
        catch (GiottoException error)
        {
            Report(new Outcome { Error = error });
            return ConsoleRun.Fault;
        }
    }

    private void Absorb(PosixSignal signal) => _signals.Add(PosixSignalRegistration.Create(signal, context =>
    {
        context.Cancel = true;
        _wasSignaled = true;
    }));

    private bool ReceiveLaunch()
    {
        while (channel.Receive(out var kind, out var body))
        {
            if (kind == MessageKind.Launch)
            {
                _launch.Transfer(new Message(body));
                return true;
            }

            _isUnwanted |= kind is MessageKind.End or MessageKind.Stop;
        }

        return false;
    }

    private ProgramRun CreateRun()
    {
        var app = IsolatedAppAttribute.OfThisProcess ?? throw IsolationErrors.ProgramChanged();
        var known = app.Modules;
        var modules = _launch.Modules.ConvertAll(
            name => known.FirstOrDefault(module => module.Name == name) ?? throw IsolationErrors.ProgramChanged());
        var options = _launch.Options;
        options.Parameters.AddRange(_launch.Parameters);
        options.Node.Bus = options.BusUrl is { } url ? app.Connect(url) : null;
        _launch.SetupMethods.ForEach(method => options.SetUp(method.Find<MachineSetup>()));
        if (_launch.HostSide is { } side)
        {
            _line = new AppLine(options, _launch.Greeting, message => _reporter.Post(MessageKind.Host, message));
            side.Find<AppLine>()(_line);
        }

        var mailbox = _launch.IsOpen ? new Mailbox() : null;
        if (memory is not null)
        {
            options.Attachment = _views = new SharedViews(new RunRegion(memory, _launch.Layout), _launch, mailbox, _reporter);
        }

        // To set the safe values takes no workers and no priority.
        var kind = _launch.IsRescue ? RunKind.Simulated : _launch.Kind;
        return new ProgramRun(modules, options, kind, _reporter.Warn, mailbox);
    }

    private int Run(ProgramRun run)
    {
        var endsOnSignals = run.Options.EndsOnSignals && !_launch.IsRescue;
        using var guard = new ProcessGuard([run], endsOnSignals ? SignalResponse.Absorb : SignalResponse.None, _reported.Task);
        if (_isUnwanted || (endsOnSignals && _wasSignaled))
        {
            run.RequestEnd();
        }

        _reporter.Follow(run, _views);
        new Thread(() => Obey(run)) { Name = "Giotto orders", IsBackground = true }.Start();
        new Thread(() => Begin(run)) { Name = "Giotto start", IsBackground = true }.Start();
        AwaitEnd(run);

        var hasOwnExitCode = guard.HasCrashed || run.RequestedExitCode != ConsoleRun.Success;
        Report(new Outcome
        {
            Error = run.Completion.Exception?.InnerException as GiottoException,
            Summary = run.Summary,
            EndsApp = run.EndsApp || run.IsProcessExiting || (endsOnSignals && _wasSignaled),
            HasOwnExitCode = hasOwnExitCode,
            LeftCodeRunning = run.LeftCodeRunning,
        });
        if (guard.HasCrashed || run.IsProcessExiting)
        {
            Thread.Sleep(ExitTime);
        }

        return hasOwnExitCode ? run.RequestedExitCode : run.Completion.IsFaulted ? ConsoleRun.Fault : ConsoleRun.Success;
    }

    // This is the user's code, and may block.
    private void Begin(ProgramRun run)
    {
        if (_launch.IsRescue)
        {
            run.EndUnbegun();
        }
        else if (run.Load())
        {
            run.Start();
        }
    }

    private void AwaitEnd(ProgramRun run)
    {
        if (Task.WaitAny([run.Ready, run.Safe], _launch.IsRescue ? RescueTime : Timeout.InfiniteTimeSpan) < 0)
        {
            run.Stop();
        }

        _reporter.Wake();
        run.Safe.Wait();
        _reporter.Wake();
        Task.WaitAny(run.Completion);
    }

    // It outranks the tasks, so that none can delay an event or the end.
    private void Obey(ProgramRun run)
    {
        ThreadTuner.TuneWatchdog(run.Kind == RunKind.RealTime ? run.Options.Priority : 0);
        while (channel.Receive(out var kind, out var body))
        {
            Obey(run, kind, body);
        }

        if (!_launch.IsRescue)
        {
            run.Machine.Fail(IsolationErrors.ParentGone(run.Machine.Now));
        }
    }

    private void Obey(ProgramRun run, MessageKind kind, byte[] body)
    {
        switch (kind)
        {
            case MessageKind.End:
                run.RequestEnd();
                break;
            case MessageKind.Stop:
                run.Stop();
                break;
            case MessageKind.Events:
                _views?.RaiseEvents();
                break;
            case MessageKind.Snapshot:
                _views?.WantSnapshot();
                break;
            case MessageKind.Host:
                PassToHost(body);
                break;
        }
    }

    // In Obey, this closure would be allocated for every message.
    private void PassToHost(byte[] body) => _reporter.Do(() => _line?.Received?.Invoke(body));

    private void Report(Outcome outcome)
    {
        if (!_reporter.Finish(outcome) && outcome.Error is { } error)
        {
            var log = new ErrorLog(() => Console.Error);
            log.Write(error.Diagnostic);
            log.Close();
        }

        _reported.SetResult();
    }
}
