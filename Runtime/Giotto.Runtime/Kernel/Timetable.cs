using System.Runtime.CompilerServices;

namespace Giotto.Kernel;

/// <summary>
/// A component's terminations and releases as a table of compiled code, which the machine steps through by itself.
/// That saves two virtual calls for each module and instant, which is most of what a small task costs.
/// </summary>
internal sealed class Timetable(Timetable.Step[] steps)
{
    /// <summary>In a step, says that it has no updates or switches, or no next instant.</summary>
    public const int None = -1;

    /// <summary>The step of the current or the next instant. A component sets it when it switches mode.</summary>
    public int Current { get; set; }

    public int Middle => steps[Current].Middle;

    /// <inheritdoc cref="Component.Terminate"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Terminate()
    {
        ref readonly var step = ref steps[Current];
        step.Terminate?.Invoke();
        return step.Middle != None;
    }

    /// <inheritdoc cref="Component.Release"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Release(long now)
    {
        ref readonly var step = ref steps[Current];
        Current = step.Next;
        step.Release?.Invoke();
        return step.Delay == None ? Agenda.Never : now + step.Delay;
    }

    /// <summary>An instant. <paramref name="Middle"/> tells the component where its updates and switches are.</summary>
    public readonly record struct Step(Action? Terminate, Action? Release, int Middle, int Next, int Delay);
}
