using System.Diagnostics;

namespace Giotto.Benchmarks;

/// <summary>A thread that allocates as a busy app might: 100 MB a second, of which the last 25 MB stay alive.</summary>
internal sealed class PacedGarbage : IDisposable
{
    private const int ArraysPerMillisecond = 100;
    private const int ArrayBytes = 1_000;
    private const int ArraysAlive = 25_000;

    private readonly Thread _thread;
    private readonly Stopwatch _time = Stopwatch.StartNew();
    private readonly long _bytesBefore = GC.GetTotalAllocatedBytes();
    private readonly TimeSpan _pausesBefore = GC.GetTotalPauseDuration();
    private volatile bool _stop;

    public PacedGarbage()
    {
        _thread = new Thread(Allocate);
        _thread.Start();
    }

    public override string ToString() =>
        $"{(GC.GetTotalAllocatedBytes() - _bytesBefore) / 1e6 / _time.Elapsed.TotalSeconds:0} MB/s, whose collections paused "
        + $"its process for {100 * ((GC.GetTotalPauseDuration() - _pausesBefore) / _time.Elapsed):0.0}% of the time";

    public void Dispose()
    {
        _stop = true;
        _thread.Join();
    }

    private void Allocate()
    {
        var alive = new byte[ArraysAlive][];
        for (var count = 0L; !_stop; Thread.Sleep(1))
        {
            for (var due = _time.ElapsedMilliseconds * ArraysPerMillisecond; count < due; count++)
            {
                alive[count % ArraysAlive] = new byte[ArrayBytes];
            }
        }
    }
}
