namespace Giotto.Runtime.Tests;

public sealed partial class Tide : IAsyncDisposable
{
    public bool IsDisposed { get; private set; }

    public async ValueTask DisposeAsync()
    {
        await Task.Yield();
        IsDisposed = true;
    }

    private static void Turn(ref long turns) => turns++;
}
