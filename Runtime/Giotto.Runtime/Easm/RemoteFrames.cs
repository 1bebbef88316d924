using Giotto.CompilerServices;
using Giotto.Distribution;

namespace Giotto.Easm;

/// <summary>Stands in for a function of another node. Each of its frames becomes a reaction that is ready.</summary>
internal sealed class RemoteFrames(SharedFrames share) : StandIn(share)
{
    private readonly Stack<Reaction> _free = new(Prepared);
    private Reaction? _completing;

    /// <summary>The horizon up to which the scheduler has been given every frame.</summary>
    public long Known { get; private set; } = -1;

    private EasmProgram Program => share.Function.Owner;

    private List<Reaction> Scheduled => Program.Scheduler.Memory.Clock.Reactions;

    public override void Initialize()
    {
        // A frame holds a copy of each port, so large ones are made only when they are needed.
        const int MostBytesPrepared = 1 << 20;
        var size = 1 + share.LocalPorts.Sum(port => (long)(port?.Size ?? 0));
        for (var count = Math.Min(Prepared, MostBytesPrepared / size); count > 0; count--)
        {
            _free.Push(CreateReaction());
        }

        share.Function.Import = Complete;
    }

    public override void Add(in Result result, long sentAt, long wanted)
    {
        if (result.Width > 0)
        {
            Pending.Add(new PendingResult(result.Time, result.Version, Buffers.CopyOf(result.Values)));
        }
        else
        {
            IsStale = false;
        }
    }

    public override bool Apply(long time, ValueReader reader)
    {
        var isWhole = true;
        foreach (var frame in Pending)
        {
            // A frame whose time has passed, which only the policy to hold allows, is discarded like any late result.
            if (frame.Time >= time && frame.Time > Program.Scheduler.Time)
            {
                var reaction = TakeReaction(frame.Time);
                var isRead = share.TryRead(frame, reader, reaction);
                Finish(reaction, isToComplete: isRead);
                isWhole &= isRead;
            }
        }

        Forget(Pending.Count);
        Known = Horizon;
        return isWhole;
    }

    public override void WriteRow(ValueText text) => TransferRow(text, _completing!);

    // The rows are in the order in which their frames completed.
    public override void ReadRow(ValueText text, bool apply)
    {
        var reaction = TakeReaction(Program.Machine.Now);
        reaction.Order = Scheduled.Count;
        TransferRow(text, reaction);
        Finish(reaction, apply);
    }

    private void TransferRow(ValueText text, Reaction reaction)
    {
        var signal = reaction.Emits?.Port.Name;
        text.Begin();
        text.Field("emits").Text(ref signal);
        if (text.IsReading)
        {
            reaction.Emits = signal is null ? null : share.FindSignal(signal);
            text.Require(signal is null || reaction.Emits is not null, $"null or an output signal of '{Program.Name}'");
        }

        var writes = share.Function.Code.Writes;
        for (var index = 0; index < writes.Count; index++)
        {
            share.Function.Result(reaction.Frame, index)?.Transfer(text.Field(Program.Code.Ports[writes[index]].Name));
        }

        text.End();
    }

    private Reaction CreateReaction()
    {
        var reaction = new Reaction(share.Function, isLocal: false) { IsReady = true };
        _ = reaction.Frame;
        return reaction;
    }

    private Reaction TakeReaction(long time)
    {
        var reaction = _free.TryPop(out var free) ? free : CreateReaction();
        reaction.Due = time / EModule.Tick;
        return reaction;
    }

    private void Finish(Reaction reaction, bool isToComplete)
    {
        if (isToComplete)
        {
            Scheduled.Add(reaction);
        }
        else
        {
            _free.Push(reaction);
        }
    }

    // The scheduler stores its values before another frame can take it.
    private void Complete(Reaction reaction)
    {
        _completing = reaction;
        Record?.Invoke();
        _free.Push(reaction);
    }
}
