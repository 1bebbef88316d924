using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using Giotto.Isolation;
using Giotto.Text;

namespace Giotto.App;

/// <summary>
/// The one thread of a child that writes to the parent, so that only it can be held up by a full pipe.
/// While a run goes well it allocates nothing.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "It lasts as long as its process.")]
internal sealed class Reporter(Channel channel)
{
    public const int BeatMilliseconds = 50;

    private const int MostWaiting = 10_000;

    private readonly ConcurrentQueue<Action> _waiting = new();
    private readonly AutoResetEvent _wake = new(false);
    private Thread? _thread;
    private volatile ProgramRun? _run;
    private volatile SharedViews? _views;
    private volatile Outcome? _outcome;
    private int _dropped;
    private long _beatAt;
    private bool _hasToldReady;
    private bool _hasToldSafe;
    private bool _hasToldOfDebugger;
    private volatile bool _isParentGone;

    public bool IsParentGone => _isParentGone;

    public void Start()
    {
        _thread = new Thread(Work) { Name = "Giotto reports", IsBackground = true };
        _thread.Start();
    }

    public void Follow(ProgramRun run, SharedViews? views)
    {
        _views = views;
        _run = run;
    }

    public void Wake() => _wake.Set();

    public void Warn(string warning) => Post(MessageKind.Warning, Body(warning));

    /// <summary>Any thread may call it, and it never waits.</summary>
    public void Post(MessageKind kind, byte[] body)
    {
        if (_waiting.Count >= MostWaiting)
        {
            Interlocked.Increment(ref _dropped);
            return;
        }

        Do(() => Send(kind, body));
    }

    /// <summary>Has this thread do something.</summary>
    public void Do(Action work)
    {
        _waiting.Enqueue(work);
        Wake();
    }

    /// <summary>Sends all that waits, and then the outcome.</summary>
    /// <returns>False if the parent is gone.</returns>
    public bool Finish(Outcome outcome)
    {
        _outcome = outcome;
        Wake();
        _thread!.Join();
        return !_isParentGone;
    }

    /// <summary>For this thread only.</summary>
    public void Send(MessageKind kind, ReadOnlySpan<byte> body = default) => _isParentGone |= !channel.Send(kind, body);

    private static byte[] Body(string text)
    {
        var message = new Message();
        message.Text(text);
        return message.Written.ToArray();
    }

    private void Work()
    {
        Outcome? outcome;
        do
        {
            _wake.WaitOne(BeatMilliseconds);
            outcome = _outcome;
            SendWaiting();
            _views?.Serve();
            TellProgress(isLast: outcome is not null);
        }
        while (outcome is null);

        var message = new Message();
        outcome.Transfer(message);
        Send(MessageKind.Ended, message.Written);
    }

    // A flood of messages leaves room for the rest.
    private void SendWaiting()
    {
        for (var left = _waiting.Count; left > 0 && _waiting.TryDequeue(out var work); left--)
        {
            work();
        }

        if (Interlocked.Exchange(ref _dropped, 0) is > 0 and var dropped)
        {
            var count = Wording.Count(dropped, "message");
            Send(MessageKind.Warning, Body($"The app takes the machine's log too slowly, and has lost {count} of it."));
        }
    }

    private void TellProgress(bool isLast)
    {
        var run = _run;
        var hasGotReady = !_hasToldReady && run is { HasStarted: true };
        if (hasGotReady || isLast || Environment.TickCount64 - _beatAt >= BeatMilliseconds / 2)
        {
            _beatAt = Environment.TickCount64;
            _views?.PublishFigures();
            Send(run is { IsAdvancing: true } ? MessageKind.Advancing : MessageKind.Alive);
        }

        if (isLast)
        {
            _views?.PublishLastSnapshot();
        }

        if (hasGotReady)
        {
            _hasToldReady = true;
            var message = new Message();
            message.Texts([.. run!.Machine.Components.Select(component => component.Name)]);
            Send(MessageKind.Ready, message.Written);
        }

        TellOnce(MessageKind.Safe, run is { Safe.IsCompleted: true }, ref _hasToldSafe);
        TellOnce(MessageKind.Debugged, Debugger.IsAttached, ref _hasToldOfDebugger);
    }

    private void TellOnce(MessageKind kind, bool isSo, ref bool hasTold)
    {
        if (isSo && !hasTold)
        {
            hasTold = true;
            Send(kind);
        }
    }
}
