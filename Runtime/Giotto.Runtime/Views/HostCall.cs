using System.Runtime.InteropServices;

namespace Giotto.Views;

/// <summary>
/// How to take back an offer that the machine has: raise this event of the module, with the call's number.
/// </summary>
internal readonly record struct Ticket(string Module, int EventId, long Number);

/// <summary>A send or a receive that the host awaits.</summary>
internal abstract class HostCall
{
    /// <summary>
    /// Null until the machine has taken it. <see cref="HostCalls"/> guards this and <see cref="IsGivenUp"/>.
    /// </summary>
    public Ticket? Ticket { get; set; }

    public bool IsGivenUp { get; set; }

    /// <summary>Set before the machine can know of the call.</summary>
    public CancellationTokenRegistration Registration { get; set; }

    public abstract void Complete(ReadOnlySpan<byte> message);

    public abstract void Cancel();
}

internal sealed class HostCall<TMessage, TResult>(
    Func<TMessage, TResult> convert, TaskCreationOptions options, CancellationToken cancellation) : HostCall
    where TMessage : unmanaged
{
    private readonly TaskCompletionSource<TResult> _source = new(options);

    public Task<TResult> Task => _source.Task;

    // A signal has no bytes.
    public override void Complete(ReadOnlySpan<byte> message)
    {
        Registration.Unregister();
        _source.TrySetResult(convert(MemoryMarshal.TryRead<TMessage>(message, out var value) ? value : default));
    }

    public override void Cancel()
    {
        Registration.Unregister();
        _source.TrySetCanceled(cancellation.IsCancellationRequested ? cancellation : default);
    }
}
