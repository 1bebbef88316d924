using Giotto.ECode;
using static Giotto.Arithmetic;

namespace Giotto.Compiler.Analysis;

/// <summary>An invocation, an update or a switch in one mode of one module or instance.</summary>
internal abstract class TimedActivity(TimedMode mode, ModeActivity entry, long? let)
{
    public TimedMode Mode { get; } = mode;

    /// <summary>In its reduced form.</summary>
    public Window Window { get; private set; } = new Window(mode.Period, entry.Frequency, entry.Offset, let).Reduced();

    /// <summary>How often it happens in a period of its mode.</summary>
    public int Frequency => entry.Frequency;

    /// <summary>The first job after the entry of the mode.</summary>
    public int FirstJob => this is Slot || Window.Offset > 0 ? 0 : 1;

    public bool IsGuarded => entry.Guard != ECodeModule.None;

    /// <summary>As TDL writes it, or empty.</summary>
    public string Guard => IsGuarded ? Mode.Module.GuardAsText(entry.Guard) : "";

    /// <summary>The tasks whose outputs it copies.</summary>
    public IReadOnlyList<TimedTask> Sources { get; init; } = [];

    /// <summary>
    /// Lets a search try another window without compiling. All that share the module's code must get the same.
    /// </summary>
    public void Retime(long offset, long? newLet) => Window = (Window with { Offset = offset, Let = newLet }).Reduced();
}

/// <summary>A task's invocation.</summary>
internal sealed class Slot(TimedMode mode, Invocation entry, TimedTask task) : TimedActivity(mode, entry, entry.Let)
{
    public TimedTask Task { get; } = task;

    /// <summary>Whether it has no LET. Its window then only says when it may be released and may publish.</summary>
    public bool IsBackground => entry.IsBackground;

    /// <summary>The shorter one, where its LETs differ by a microsecond.</summary>
    public long Let => Window.ShortestLet;
}

internal sealed class TimedUpdate(TimedMode mode, Update entry, string actuator) : TimedActivity(mode, entry, 0)
{
    /// <summary>As <c>Module.actuator</c>.</summary>
    public string Actuator { get; } = actuator;
}

internal sealed class TimedSwitch(TimedMode mode, ModeSwitch entry, TimedMode target) : TimedActivity(mode, entry, 0)
{
    private const int MostPairs = 100_000;

    public TimedMode Target { get; } = target;

    /// <summary>The tasks to whose outputs it assigns something else.</summary>
    public IReadOnlyList<TimedTask> Overwrites { get; init; } = [];

    public bool Aborts => entry.Aborts;

    /// <summary>The shortest stay in the mode that it can end.</summary>
    public long Earliest => Window.Release(FirstJob);

    /// <summary>The longest time of which all its times are multiples.</summary>
    public long Grid => Window.Frequency == 1 ? Divisor(Window.Period, Window.Offset) : 1;

    /// <summary>Its last time before this one, if it has one.</summary>
    public long? LastBefore(long time) => time > Earliest ? Window.Release(Window.LastReleasedBy(time - 1)) : null;

    public bool Cuts(Window window) => LeastRestOf(window) is not null;

    /// <summary>The least that is left of a window when the switch falls inside it. Null if it never does.</summary>
    public long? LeastRestOf(Window window)
    {
        if (!Aborts)
        {
            return null;
        }

        if ((long)window.Frequency * Window.Frequency > MostPairs)
        {
            return 1;
        }

        // As the two repeat, the distance from a switch to an end takes every value of its class modulo this step.
        var step = Divisor(window.Period, Window.Period);
        long? least = null;
        for (var job = 0; job < window.Frequency; job++)
        {
            for (var change = 0; change < Window.Frequency; change++)
            {
                var distance = window.End(job) - Window.Release(change);
                var rest = distance - RoundDown(distance - 1, step);
                if (rest < (least ?? long.MaxValue) && rest < window.End(job) - window.Release(job))
                {
                    least = rest;
                }
            }
        }

        return least;
    }
}
