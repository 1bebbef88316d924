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
    private readonly Surroundings _surroundings;
    private readonly List<SharedFrames> _sent;
    private readonly List<RemoteFrames> _received;
    private readonly long[] _promised;

    // Those of this instant. None is used again before it completes, which is ticks later.
    private readonly List<(SharedFrames Share, Reaction Reaction)> _frames = new(16);

    // The earliest time at which code can run.
    private long _nextActivity;

    public FrameLink(EasmProgram first, List<SharedFrames> sent, List<RemoteFrames> received)
    {
        _scheduler = first.Scheduler;
        _surroundings = first.Machine.Surroundings;
        _sent = sent;
        _received = received;
        _promised = new long[sent.Count];
        sent.ForEach(share => share.Function.Export = reaction => _frames.Add((share, reaction)));
    }

    /// <summary>The time of the next step, once the current one has run.</summary>
    public long NextTime()
    {
        var now = _scheduler.Time;
        var next = Math.Min(_scheduler.NextTime, NextArrival(now));

        // Where something outside can start code at any moment, promises count from now, and so must be renewed.
        var isOpen = _scheduler.AwaitsSignals || _scheduler.Memory.Clock.Reactions.Exists(reaction => !reaction.IsReady);
        _nextActivity = !_scheduler.HasTriggers ? Agenda.Never : isOpen ? now : next;
        return _nextActivity == now ? Math.Min(next, NextRenewal(now)) : next;
    }

    public void RecallPromises(long now, ResultBatch batch)
    {
        for (var index = 0; index < _sent.Count; index++)
        {
            batch.Add(_sent[index].Id, _promised[index], now);
        }
    }

    /// <summary>The frames that were sent since the last call, and then the promises that go further than before.</summary>
    public void TakeNews(long now, ResultBatch batch)
    {
        foreach (var (share, reaction) in _frames)
        {
            share.Write(reaction, batch);
        }

        _frames.Clear();
        var start = _scheduler.Time < 0 ? now : _nextActivity;
        for (var index = 0; index < _sent.Count; index++)
        {
            var horizon = start == Agenda.Never
                ? Agenda.Never
                : (start / EModule.Tick * EModule.Tick) + _sent[index].ShortestLet - 1;
            if (horizon > _promised[index])
            {
                _promised[index] = horizon;
                batch.Add(_sent[index].Id, horizon, now);
            }
        }
    }

    private static long TickAfter(long time) =>
        time >= Agenda.Never - EModule.Tick ? Agenda.Never : ((time / EModule.Tick) + 1) * EModule.Tick;

    private long NextArrival(long now)
    {
        // When a recorded node stepped depended on the promises that had come. Its rows tell which steps mattered.
        if (_surroundings.NodeRecording is { Start: not null } recording)
        {
            return recording.NextRowTime();
        }

        var next = Agenda.Never;
        foreach (var frames in _received)
        {
            next = Math.Min(next, TickAfter(Math.Max(frames.Known, now)));
        }

        return next;
    }

    private long NextRenewal(long now)
    {
        var next = Agenda.Never;
        foreach (var share in _sent)
        {
            next = Math.Min(next, TickAfter(now + (((share.ShortestLet / EModule.Tick / 2) - 1) * EModule.Tick)));
        }

        return next;
    }
}
