using System.Diagnostics;
using Giotto.Isolation;

namespace Giotto.App;

/// <summary>
/// One child process from its launch to its exit. A thread of its own reads what the child says. The caller's thread
/// watches, and kills a child that has fallen silent for too long, as one does that is stopped by a signal.
/// </summary>
/// <param name="process">A child that waits for its launch.</param>
/// <param name="received">Takes each message but the last, on the reading thread.</param>
/// <param name="wake">Set to have the watching thread look at once.</param>
internal sealed class ChildSession(ChildProcess process, Action<MessageKind, byte[]> received, AutoResetEvent wake)
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(Reporter.BeatMilliseconds);

    /// <summary>For a child that has said its last, and may be writing a crash dump.</summary>
    private static readonly TimeSpan ExitTime = TimeSpan.FromSeconds(10);

    private Thread? _reader;
    private long _silence;
    private volatile bool _isListening = true;
    private volatile bool _isDebugged;
    private volatile bool _isOver;

    /// <summary>Whether it has sent anything. Until then none of the user's code has run in it.</summary>
    public bool HasSpoken { get; private set; }

    public bool HasSetSafeValues { get; private set; }

    /// <summary>Null if it died before it could tell.</summary>
    public Outcome? Outcome { get; private set; }

    /// <summary>For how long it has sent nothing. Time in which this process was paused does not count.</summary>
    public TimeSpan Silence => new(Volatile.Read(ref _silence));

    public bool WasKilled { get; private set; }

    public int ExitCode { get; private set; }

    public void Begin(Launch launch)
    {
        var link = launch.Options.HostLink;
        launch.Greeting = link?.Greet(body => process.Channel.Send(MessageKind.Host, body)) ?? [];
        var message = new Message();
        launch.Transfer(message);
        _reader = new Thread(() => Read(message)) { Name = "Giotto child", IsBackground = true };
        _reader.Start();
    }

    /// <summary>Returns when the process has exited.</summary>
    /// <param name="look">Called several times a second. It returns the longest silence to bear now.</param>
    public void Watch(Func<TimeSpan> look)
    {
        // Another process of the app may have inherited the child's end of the pipe, while the child was being started.
        for (var lookedAt = Stopwatch.GetTimestamp(); !_isOver && !process.WaitForExit(0); wake.WaitOne(Tick))
        {
            var elapsed = Stopwatch.GetElapsedTime(lookedAt);
            lookedAt = Stopwatch.GetTimestamp();
            Interlocked.Add(ref _silence, _isListening ? Math.Min(elapsed.Ticks, 2 * Tick.Ticks) : 0);
            if (Silence > look() && !_isDebugged)
            {
                WasKilled = true;
                process.Kill();
            }
        }

        if (!Errands.Wait(process.WaitForExit, ExitTime))
        {
            process.Kill();
            process.WaitForExit(Timeout.Infinite);
        }

        ExitCode = process.ExitCode;
        Errands.Wait(_reader!.Join, TimeSpan.FromSeconds(2));
    }

    private void Read(Message launch)
    {
        process.Channel.Send(MessageKind.Launch, launch.Written);
        while (Outcome is null && process.Channel.Receive(out var kind, out var body))
        {
            _isListening = false;
            Volatile.Write(ref _silence, 0);
            Take(kind, body);
            _isListening = true;
        }

        _isOver = true;
        wake.Set();
    }

    private void Take(MessageKind kind, byte[] body)
    {
        HasSpoken = true;
        HasSetSafeValues |= kind == MessageKind.Safe;
        _isDebugged |= kind == MessageKind.Debugged;
        if (kind == MessageKind.Ended)
        {
            var outcome = new Outcome();
            outcome.Transfer(new Message(body));
            Outcome = outcome;
        }
        else
        {
            received(kind, body);
        }
    }
}
