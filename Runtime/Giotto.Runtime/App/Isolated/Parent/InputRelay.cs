using Giotto.Isolation;
using Giotto.Kernel;
using Giotto.Lf;
using Giotto.Views;

namespace Giotto.App;

/// <summary>
/// Empties the app's mailbox into the shared memory, on the thread that has just put something in. Events that find the
/// ring full stay in the mailbox's queue, which refuses more when it is full too.
/// </summary>
internal sealed class InputRelay(RunRegion region, Mirror mirror, Mailbox mailbox, Channel channel) : IMailRelay
{
    private const int RecordOverhead = 32;
    private const int UsualRing = 1 << 20;

    private readonly FeedWriter _feeds = new(region.Feeds, mirror.Catalog);
    private readonly Dictionary<string, int> _places = Catalog.PlacesIn(mirror.Catalog.Events);
    private readonly Dictionary<long, HostCall> _calls = [];
    private readonly Lock _gate = new();
    private Outgoing? _held;
    private long _lastCall;
    private bool _isClosed;

    public static long RoomFor(int largestEvent) => Math.Max(UsualRing, 4L * (largestEvent + RecordOverhead));

    public void Feed(IReadOnlyList<SensorValue> values)
    {
        lock (_gate)
        {
            List<SensorValue> all = [.. mailbox.TakeValues(), .. values];
            if (all.Count > 0 && !_isClosed)
            {
                _feeds.Write(all.ConvertAll(value => value.ToPort(mirror.Machine)));
            }
        }
    }

    public void ForwardEvents()
    {
        var mustWake = false;
        lock (_gate)
        {
            while (!_isClosed && (_held ??= TakeNext()) is { } next && TryPut(next))
            {
                _held = null;
                mustWake |= region.Bell.Ring();
            }
        }

        if (mustWake)
        {
            channel.Send(MessageKind.Events);
        }
    }

    /// <summary>Ends a call on an LF port as the machine says.</summary>
    public void Answer(ReadOnlySpan<byte> message)
    {
        var record = new RecordReader(message);
        HostCall? call;
        lock (_gate)
        {
            _calls.Remove(record.Long(), out call);
        }

        if (call is null)
        {
            return;
        }

        mailbox.HostCalls.Remove(call);
        if (record.Int() == 0)
        {
            call.Cancel();
        }
        else
        {
            call.Complete(record.Bytes());
        }
    }

    /// <summary>From now on the shared memory is not touched, and what comes is dropped.</summary>
    public void Close()
    {
        lock (_gate)
        {
            _isClosed = true;
            mirror.Machine.IsOver = true;
        }
    }

    private static void Write(Outgoing outgoing, int place, ref RecordWriter record)
    {
        record.Int((int)outgoing.Kind);
        record.Int(place);
        record.Long(outgoing.Call);
        record.Bytes(outgoing.Event.Value);
    }

    // To the calls of the mailbox, this relay is the machine: it takes each, and is sent its withdrawal as an event.
    private Outgoing? TakeNext()
    {
        while (mailbox.Events.NextEventTime != Agenda.Never)
        {
            var input = mailbox.Events.TakeEvent();
            if (input is HostWithdrawal withdrawal)
            {
                return new Outgoing(EventRecord.Withdrawal, input, withdrawal.Number);
            }

            if (input is not HostEvent { Withdrawal: { } way } offer)
            {
                return new Outgoing(EventRecord.Occurrence, input, 0);
            }

            var ticket = new Ticket(offer.Module!.Name, way.Id, ++_lastCall);
            if (mailbox.HostCalls.TryTake(offer, ticket, out var call) && call is not null)
            {
                _calls[_lastCall] = call;
                return new Outgoing(EventRecord.Call, input, _lastCall);
            }
        }

        return null;
    }

    private bool TryPut(Outgoing outgoing)
    {
        var index = _places[outgoing.Event.Name];
        var measure = new RecordWriter([]);
        Write(outgoing, index, ref measure);
        if (!region.Events.TryReserve(measure.Length, out var place))
        {
            return false;
        }

        var record = new RecordWriter(region.Events.BytesOf(place));
        Write(outgoing, index, ref record);
        region.Events.Commit(place);
        return true;
    }

    /// <summary>An event keeps its value until the next is taken.</summary>
    private readonly record struct Outgoing(EventRecord Kind, EventInput Event, long Call);
}
