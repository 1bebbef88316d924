namespace Bench;

/// <summary>One millisecond of the loop.</summary>
public readonly record struct Sample(long Time, double Target, double Angle);

/// <summary>Keeps the last seconds of the loop for the page. As a listener, it runs in the web app's process.</summary>
public sealed class Recorder
{
    private const int Kept = 5_000;

    private readonly Queue<Sample> _samples = new(Kept);
    private double _target;

    public void Listen(TraceEvent row)
    {
        if (row.Name == "Servo.target")
        {
            row.TryGetValue(out _target);
        }
        else if (row.Name == "Servo.angle" && row.TryGetValue(out double angle))
        {
            Add(new Sample((long)row.Time.TotalMilliseconds, _target, Math.Round(angle, 2)));
        }
    }

    public List<Sample> After(long time)
    {
        lock (_samples)
        {
            return [.. _samples.Where(sample => sample.Time > time)];
        }
    }

    private void Add(Sample sample)
    {
        lock (_samples)
        {
            if (_samples.Count == Kept)
            {
                _samples.Dequeue();
            }

            _samples.Enqueue(sample);
        }
    }
}
