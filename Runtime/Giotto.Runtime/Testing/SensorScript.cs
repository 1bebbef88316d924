using Giotto.Kernel;

namespace Giotto.Testing;

/// <summary>What a test has asked to be done before instants: functions of time, and steps at given times.</summary>
internal sealed class SensorScript
{
    private readonly List<Follower> _followers = [];

    // Steps of one time keep the order in which they were given.
    private readonly PriorityQueue<Action, (long Time, long Number)> _steps = new();
    private long _stepCount;

    public long NextStepTime => _steps.TryPeek(out _, out var next) ? next.Time : Agenda.Never;

    public void Follow(Action<TimeSpan> set, TimeSpan now)
    {
        _followers.Add(new Follower(set));
        _followers[^1].Call(now);
    }

    public void AddStep(TimeSpan time, Action step) =>
        _steps.Enqueue(step, (time.Ticks / TimeSpan.TicksPerMicrosecond, _stepCount++));

    public void Apply(TimeSpan now)
    {
        // A step may add further ones, or a follower.
        while (NextStepTime <= now.Ticks / TimeSpan.TicksPerMicrosecond)
        {
            _steps.Dequeue()();
        }

        for (var index = 0; index < _followers.Count; index++)
        {
            _followers[index].Call(now);
        }
    }

    // It is called once for a time, so the instant of an event that it raises does not call it again.
    private sealed class Follower(Action<TimeSpan> set)
    {
        private TimeSpan? _calledAt;

        public void Call(TimeSpan now)
        {
            if (_calledAt != now)
            {
                _calledAt = now;
                set(now);
            }
        }
    }
}
