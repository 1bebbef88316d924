using System.Runtime.InteropServices;
using Giotto.Kernel;

namespace Giotto.Views;

/// <summary>A send or a receive that the host awaits.</summary>
internal abstract class HostCall
{
    public abstract void Complete(ReadOnlySpan<byte> message);

    public abstract void Cancel();
}

internal sealed class HostCall<TMessage, TResult>(Func<TMessage, TResult> convert, TaskCreationOptions options) : HostCall
    where TMessage : unmanaged
{
    private readonly TaskCompletionSource<TResult> _source = new(options);

    public Task<TResult> Task => _source.Task;

    // A signal has no bytes.
    public override void Complete(ReadOnlySpan<byte> message) =>
        _source.TrySetResult(convert(MemoryMarshal.TryRead<TMessage>(message, out var value) ? value : default));

    public override void Cancel() => _source.TrySetCanceled();
}

/// <summary>The calls of the host whose events have not reached the machine yet, in the order of those events.</summary>
internal sealed class HostCalls(EventQueue events)
{
    private readonly Dictionary<(string Module, int Id), Queue<HostCall>> _calls = [];
    private bool _isClosed;

    /// <summary>
    /// In a simulation the host goes on within the instant that answers it, so that every run is the same.
    /// In real time it must not hold up the machine's thread.
    /// </summary>
    public TaskCreationOptions Continuations { get; set; } = TaskCreationOptions.RunContinuationsAsynchronously;

    /// <returns>False if the run is over, and the call canceled.</returns>
    public bool Add(string module, int id, ReadOnlySpan<byte> message, HostCall call)
    {
        lock (_calls)
        {
            if (!_isClosed)
            {
                events.Raise(module, id, message);
                (CollectionsMarshal.GetValueRefOrAddDefault(_calls, (module, id), out _) ??= []).Enqueue(call);
                return true;
            }
        }

        call.Cancel();
        return false;
    }

    /// <summary>The call behind an event. One that an inputs file raises may have none.</summary>
    public HostCall? Take(string module, int id)
    {
        lock (_calls)
        {
            return _calls.GetValueOrDefault((module, id)) is { Count: > 0 } queue ? queue.Dequeue() : null;
        }
    }

    public void Close()
    {
        List<HostCall> left;
        lock (_calls)
        {
            _isClosed = true;
            left = [.. _calls.Values.SelectMany(queue => queue)];
            _calls.Clear();
        }

        left.ForEach(call => call.Cancel());
    }
}
