using System.Runtime.InteropServices;
using Giotto.Kernel;

namespace Giotto.Views;

/// <summary>
/// The open calls of the host. One that the machine has not taken yet is canceled on the spot. Once it is taken,
/// only the machine ends it, by its rendezvous or by its withdrawal, whichever comes first in logical time.
/// </summary>
internal sealed class HostCalls(EventQueue events)
{
    // In the order of their events.
    private readonly Dictionary<(string Module, int Id), Queue<HostCall>> _coming = [];
    private readonly HashSet<HostCall> _taken = [];
    private readonly Lock _gate = new();
    private bool _isClosed;

    /// <summary>
    /// In a simulation the host goes on within the instant that answers it, so that every run is the same.
    /// In real time it must not hold up the machine's thread.
    /// </summary>
    public TaskCreationOptions Continuations { get; set; } = TaskCreationOptions.RunContinuationsAsynchronously;

    /// <returns>False if the run is over or the caller has given up, and the call canceled.</returns>
    /// <exception cref="GiottoException">Too many events are waiting for the machine.</exception>
    public bool Add(string module, int id, ReadOnlySpan<byte> message, HostCall call)
    {
        var isAdded = false;
        try
        {
            lock (_gate)
            {
                if (!_isClosed && !call.IsGivenUp)
                {
                    events.Raise(module, id, message);
                    (CollectionsMarshal.GetValueRefOrAddDefault(_coming, (module, id), out _) ??= []).Enqueue(call);
                    isAdded = true;
                }
            }
        }
        finally
        {
            if (!isAdded)
            {
                call.Cancel();
            }
        }

        return isAdded;
    }

    /// <summary>Cancels a call, or asks the machine to.</summary>
    /// <returns>Whether an event was raised for that.</returns>
    public bool GiveUp(HostCall call)
    {
        Ticket? ticket;
        lock (_gate)
        {
            call.IsGivenUp = true;
            ticket = _isClosed ? null : call.Ticket;
            if (ticket is not null && !_taken.Contains(call))
            {
                return false;
            }
        }

        if (ticket is null)
        {
            call.Cancel();
            return false;
        }

        return RaiseWithdrawal(call, ticket.Value);
    }

    /// <summary>Gives the machine the call behind an event. One that an inputs file raises may have none.</summary>
    /// <param name="cause">The event.</param>
    /// <param name="ticket">What withdraws the call from now on.</param>
    /// <param name="call">The call, if any.</param>
    /// <returns>False if the event is void, since its call was canceled on the way.</returns>
    public bool TryTake(EventInput cause, Ticket ticket, out HostCall? call)
    {
        lock (_gate)
        {
            var queue = _coming.GetValueOrDefault((ticket.Module, cause.Id));
            while (queue is not null && queue.TryDequeue(out call))
            {
                if (!call.IsGivenUp)
                {
                    call.Ticket = ticket;
                    _taken.Add(call);
                    return true;
                }

                // The rows of an inputs file happen whatever the host does.
                if (!cause.IsReplayed)
                {
                    return false;
                }
            }
        }

        call = null;
        return true;
    }

    /// <summary>Forgets a call that the machine is about to complete or cancel.</summary>
    public void Remove(HostCall call)
    {
        lock (_gate)
        {
            _taken.Remove(call);
        }
    }

    /// <summary>Cancels all calls, and any that come later.</summary>
    public void Close()
    {
        List<HostCall> left;
        lock (_gate)
        {
            _isClosed = true;
            left = [.. _taken, .. _coming.Values.SelectMany(queue => queue)];
            _taken.Clear();
            _coming.Clear();
        }

        left.ForEach(call => call.Cancel());
    }

    private bool RaiseWithdrawal(HostCall call, Ticket ticket)
    {
        try
        {
            var number = ticket.Number;
            events.Raise(ticket.Module, ticket.EventId, MemoryMarshal.AsBytes(new ReadOnlySpan<long>(in number)));
            return true;
        }
        catch (GiottoException)
        {
            // The queue is full. Whoever cancels, such as a timer, could do nothing about that.
            Task.Delay(1).ContinueWith(_ => GiveUp(call), TaskScheduler.Default);
            return false;
        }
    }
}
