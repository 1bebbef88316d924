namespace Giotto.Distribution;

/// <summary>
/// How far another clock is ahead, from round trips as in NTP.
/// The shortest recent one is trusted, as it leaves least room for error.
/// </summary>
internal sealed class ClockEstimate
{
    private const int Kept = 16;
    private const int Enough = 6;

    // An older sample counts as if the clocks drifted apart by this much.
    private const double AssumedDrift = 0.0005;

    private readonly Queue<(long At, long RoundTrip, long Offset)> _samples = new(Kept + 1);

    public long Offset { get; private set; }

    public long Uncertainty { get; private set; }

    public bool IsSettled => _samples.Count >= Enough;

    public void Add(long sent, long receivedThere, long sentThere, long received)
    {
        var roundTrip = received - sent - (sentThere - receivedThere);
        _samples.Enqueue((received, Math.Max(0, roundTrip), receivedThere - sent - (roundTrip / 2)));
        if (_samples.Count > Kept)
        {
            _samples.Dequeue();
        }

        var leastError = double.MaxValue;
        foreach (var sample in _samples)
        {
            var error = (sample.RoundTrip / 2) + ((received - sample.At) * AssumedDrift);
            if (error < leastError)
            {
                leastError = error;
                Offset = sample.Offset;
                Uncertainty = sample.RoundTrip / 2;
            }
        }
    }

    public void Clear() => _samples.Clear();
}
