namespace Giotto.Runtime.Tests.Distribution;

/// <summary>Blocks whoever waits for it, until it is disposed.</summary>
internal sealed class Release : IDisposable
{
    private readonly TaskCompletionSource _released = new();

    public void Wait() => _released.Task.Wait();

    public void Dispose() => _released.TrySetResult();
}
