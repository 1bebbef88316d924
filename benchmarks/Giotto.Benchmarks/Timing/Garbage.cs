namespace Giotto.Benchmarks;

/// <summary>A thread that allocates as fast as it can, and keeps the last so many kilobytes alive.</summary>
internal sealed class Garbage : IDisposable
{
    private readonly Thread _thread;
    private readonly long _bytesBefore = GC.GetTotalAllocatedBytes();
    private readonly int _collectionsBefore = GC.CollectionCount(0);
    private readonly TimeSpan _pausesBefore = GC.GetTotalPauseDuration();
    private readonly System.Diagnostics.Stopwatch _time = System.Diagnostics.Stopwatch.StartNew();
    private volatile bool _stop;

    public Garbage(int liveKilobytes)
    {
        _thread = new Thread(() => Allocate(liveKilobytes));
        _thread.Start();
    }

    public string Describe() =>
        $" ({(GC.GetTotalAllocatedBytes() - _bytesBefore) / 1e9 / _time.Elapsed.TotalSeconds:0.0} GB/s, "
        + $"{(GC.CollectionCount(0) - _collectionsBefore) / _time.Elapsed.TotalSeconds:0} collections a second, "
        + $"which pause the process for {100 * ((GC.GetTotalPauseDuration() - _pausesBefore) / _time.Elapsed):0}% of the time)";

    public void Dispose()
    {
        _stop = true;
        _thread.Join();
    }

    private void Allocate(int liveKilobytes)
    {
        var alive = new byte[liveKilobytes][];
        for (var index = 0; !_stop; index = (index + 1) % alive.Length)
        {
            alive[index] = new byte[1_000];
        }
    }
}
