using Giotto.CompilerServices;
using Giotto.Distribution;
using Giotto.Kernel;

namespace Giotto.Easm;

/// <summary>
/// Ties a node's E machine programs to those of others. A frame leaves in the instant of its <c>snd</c>, and with it
/// goes a promise of how long no other can come. A reader steps at the first tick that is not promised yet, so it never
/// passes a frame.
/// </summary>
internal sealed class FrameLink : IResultSource
{
    private readonly Scheduler _scheduler;
    private readonly List<SharedFrames> _sent;
    private readonly List<RemoteFrames> _received;
    private readonly long[] _promised;
    private readonly List<Result> _frames = [];
    private readonly ValueText _text = new();

    // The earliest time at which code can run.
    private long _nextActivity;

    public FrameLink(Scheduler scheduler, List<SharedFrames> sent, List<RemoteFrames> received)
    {
        _scheduler = scheduler;
        _sent = sent;
        _received = received;
        _promised = new long[sent.Count];
        sent.ForEach(share => share.Function.Export = reaction => _frames.Add(share.Encode(reaction, _text)));
    }

    /// <summary>The time of the next step, once the current one has run.</summary>
    public long NextTime()
    {
        static long TickAfter(long time) =>
            time >= Agenda.Never - EModule.Tick ? Agenda.Never : ((time / EModule.Tick) + 1) * EModule.Tick;
        var now = _scheduler.Time;
        var next = _received.Select(frames => TickAfter(Math.Max(frames.Known, now))).Append(_scheduler.NextTime).Min();

        // Where something outside can start code at any moment, promises count from now, and so must be renewed.
        var isOpen = _scheduler.AwaitsSignals || _scheduler.Memory.Clock.Reactions.Exists(reaction => !reaction.IsReady);
        _nextActivity = !_scheduler.HasTriggers ? Agenda.Never : isOpen ? now : next;
        long Renewal(SharedFrames share) => TickAfter(now + (((share.ShortestLet / EModule.Tick / 2) - 1) * EModule.Tick));
        return _nextActivity == now ? _sent.Select(Renewal).Append(next).Min() : next;
    }

    public List<Result> RecallPromises(long now) =>
        [.. _sent.Select((share, index) => new Result(share.Id, _promised[index], now, []))];

    /// <summary>The frames that were sent since the last call, and then the promises that go further than before.</summary>
    public List<Result> TakeNews(long now)
    {
        List<Result> news = [.. _frames];
        _frames.Clear();
        foreach (var (index, share) in _sent.Index())
        {
            var start = _scheduler.Time < 0 ? now : _nextActivity;
            var horizon = start == Agenda.Never
                ? Agenda.Never
                : (start / EModule.Tick * EModule.Tick) + share.ShortestLet - 1;
            if (horizon > _promised[index])
            {
                _promised[index] = horizon;
                news.Add(new Result(share.Id, horizon, now, []));
            }
        }

        return news;
    }
}
