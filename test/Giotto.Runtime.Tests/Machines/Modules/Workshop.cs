namespace Giotto.Runtime.Tests;

/// <summary>What the functions of the saw and the courier do besides counting.</summary>
public sealed class Workshop
{
    /// <summary>Whether a hand is in the way, by the logical time in milliseconds.</summary>
    public Func<double, bool> Hand { get; init; } = _ => false;

    public Action<TaskTime> Cut { get; init; } = _ => { };

    public Action<int> Blade { get; init; } = _ => { };

    public Func<TaskTime, CancellationToken, Task> Fetch { get; init; } = (_, _) => Task.CompletedTask;

    public Action<CancellationToken> File { get; init; } = _ => { };
}

public sealed partial class Saw(Workshop workshop)
{
    private bool ReadHand(TaskTime time) => workshop.Hand(time.Release.TotalMilliseconds);

    private void SetBlade(int speed) => workshop.Blade(speed);

    // It writes before and after its work, so a cancelled run that shared its ports with the next would show.
    private void Cut(ref int depth, ref int passes, TaskTime time)
    {
        passes++;
        workshop.Cut(time);
        depth += 10 * passes;
    }
}

public sealed partial class Courier(Workshop workshop)
{
    private bool ReadHand(TaskTime time) => workshop.Hand(time.Release.TotalMilliseconds);

    private async Task<(int Parcels, int Trips)> Fetch(int trips, TaskTime time, CancellationToken cancellation)
    {
        await workshop.Fetch(time, cancellation);
        return (10 * (trips + 1), trips + 1);
    }

    private void File(CancellationToken cancellation) => workshop.File(cancellation);
}
