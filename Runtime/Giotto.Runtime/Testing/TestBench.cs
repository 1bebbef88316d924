using Giotto.Kernel;
using Giotto.Tdl;

namespace Giotto.Testing;

/// <summary>
/// Advances a simulation instant by instant, with the test's script before each and its probes after it.
/// A simulation that uses none of the test kit has no bench, and runs at full speed.
/// </summary>
/// <param name="machine">The machine.</param>
/// <param name="now">Reads the time of the simulation.</param>
/// <param name="moveTo">Moves that forward, to a time in microseconds.</param>
internal sealed class TestBench(Machine machine, Func<TimeSpan> now, Action<long> moveTo)
{
    public Machine Machine { get; } = machine;

    public TimeSpan Now => now();

    public List<Probe> Probes { get; } = [];

    public SensorScript Script { get; } = new();

    public InjectedOverruns? Overruns { get; init; }

    /// <summary>The time of the next instant or step.</summary>
    public long NextTime => Math.Min(Machine.NextTime, Script.NextStepTime);

    public History<T> Record<T>(Func<T> read, string expression)
    {
        var body = expression.StartsWith('(') ? expression[(expression.IndexOf("=>", StringComparison.Ordinal) + 2)..] : expression;
        var probe = new Probe<T>(this, body.Trim(), read);
        probe.Sample();
        Probes.Add(probe);
        return new History<T>(probe, Now, TimeSpan.MaxValue);
    }

    /// <summary>Runs the instants up to and including a time, or until the machine is to stop.</summary>
    public void RunUntil(long limit)
    {
        Sample();
        while (!Machine.IsOver && !Machine.StopRequested && NextTime is var time && time <= Math.Min(limit, Machine.EndTime))
        {
            Machine.Reach(time);
            moveTo(time);
            Script.Apply(Now);
            if (Machine.NextTime <= time && !Machine.StopRequested)
            {
                RunInstant(time);
            }

            Sample();
        }
    }

    public void Sample()
    {
        for (var index = 0; index < Probes.Count; index++)
        {
            Probes[index].Refresh();
        }
    }

    private void RunInstant(long time)
    {
        try
        {
            Overruns?.EndLateRuns(time);
            LargeStack.Run(Machine.StackSize, RunPhases);
        }
        catch (Exception error)
        {
            Machine.Fail(Machine.Blame(error));
        }
    }

    private void RunPhases()
    {
        var first = Machine.TakeNext();
        if (Overruns is not null)
        {
            Machine.Settle(first, Overruns);
        }

        Machine.RunPhases<TdlFirst>(first);
    }
}
