namespace Giotto.Cli.Tuning.Model;

/// <summary>The work that a search may still do. Unlike a clock, a count gives the same result each time.</summary>
/// <param name="limit">How many there are.</param>
/// <param name="onProgress">Called now and then, with the share that is spent.</param>
internal sealed class Steps(long limit, Action<double> onProgress)
{
    private const long BetweenCalls = 1_000_000;

    private readonly long _limit = limit;
    private long _end = limit;
    private long _nextCall = BetweenCalls;

    public long Spent { get; private set; }

    /// <summary>Of the part that is being spent.</summary>
    public long Left => _end - Spent;

    public bool AreLeft => Left > 0;

    /// <summary>Whether any work was cut short, so that more steps might have found more.</summary>
    public bool RanOut { get; private set; }

    public void Spend(long count)
    {
        Spent += count;
        RanOut |= !AreLeft;
        if (Spent >= _nextCall)
        {
            _nextCall = Spent + BetweenCalls;
            onProgress(Math.Min(1, (double)Spent / _limit));
        }
    }

    /// <summary>Gives some work one of several equal parts of what is left.</summary>
    public void OnePartOf(int parts, Action work) => Grant(Left / parts, work);

    /// <summary>Gives some work all that is left, except one of several equal parts.</summary>
    public void AllButOnePartOf(int parts, Action work) => Grant(Left - (Left / parts), work);

    private void Grant(long count, Action work)
    {
        var end = _end;
        _end = Spent + count;
        work();
        _end = end;
    }
}
