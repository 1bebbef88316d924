using Giotto.Diagnostics;
using Giotto.ECode;

namespace Giotto.Tdl;

/// <summary>A broken rule, at a quantity of the activity with this number, or with -1 at the mode as a whole.</summary>
internal sealed record TimingFault(int Activity, Quantity Quantity, Problem Problem);

/// <summary>The rules that relate the period of one mode to its frequencies, windows and wcets.</summary>
/// <param name="mode">An activity with the frequency 0 has an error already, and is passed over.</param>
/// <param name="tasks">The module's tasks.</param>
/// <param name="modeNames">The names of the module's modes.</param>
/// <param name="checks">For the rules on switches.</param>
internal sealed class TimingRules(
    Mode mode, IReadOnlyList<TaskEntry> tasks, IReadOnlyList<string> modeNames, CheckBudget checks)
{
    private readonly List<TimingFault> _faults = [];

    public IReadOnlyList<TimingFault> Check()
    {
        List<Numbered<Invocation>> windows = [];
        List<Numbered<ModeSwitch>> switches = [];
        var activities = mode.Activities();
        for (var number = 0; number < activities.Count; number++)
        {
            switch (FitsSlot(activities[number], number) ? activities[number] : null)
            {
                case Invocation { IsBackground: false } invocation:
                    windows.Add(new(number, invocation));
                    break;
                case ModeSwitch { Aborts: false } change:
                    switches.Add(new(number, change));
                    break;
                default:
                    break;
            }
        }

        CheckLoad(windows);
        var shapes = windows.Select(window => window.Activity)
            .GroupBy(window => (window.Frequency, window.Offset, window.Let), (_, alike) => alike.First())
            .ToList();
        foreach (var (number, change) in switches)
        {
            Report(number, Quantity.Frequency, FirstCut(change, shapes));
        }

        return _faults;
    }

    private bool FitsSlot(ModeActivity activity, int number)
    {
        var rhythm = mode.RhythmOf(activity);
        if (activity.Frequency == 0)
        {
            return false;
        }

        if (activity.Frequency > mode.Period)
        {
            var problem = TimingErrors.FrequencyTooHigh(activity.Frequency, mode.Period, mode.Name);
            return Report(number, Quantity.Frequency, problem);
        }

        if (activity.Offset >= rhythm.LongestSlot)
        {
            var problem = TimingErrors.OffsetOutsideSlot(activity.Offset, rhythm.ShortestSlot);
            return Report(number, Quantity.Offset, problem);
        }

        if (activity is Invocation { Let: { } let } invocation && let > rhythm.ShortestSlot)
        {
            var problem = TimingErrors.LetAboveSlot(tasks[invocation.Task].Name, let, rhythm.ShortestSlot);
            return Report(number, Quantity.Let, problem);
        }

        return true;
    }

    private void CheckLoad(List<Numbered<Invocation>> windows)
    {
        var load = 0L;
        var doAllFit = true;
        foreach (var (number, invocation) in windows)
        {
            var task = tasks[invocation.Task];
            var let = mode.ShortestLetOf(invocation);
            if (task.Wcet > let)
            {
                var problem = TimingErrors.WcetAboveLet(task.Name, task.Wcet, let, mode.Name, invocation.Let.HasValue);
                doAllFit = Report(number, Quantity.Wcet, problem);
            }
            else
            {
                load += (long)invocation.Frequency * Math.Max(0, task.Wcet);
            }
        }

        if (doAllFit && load > mode.Period)
        {
            Report(ECodeModule.None, Quantity.Period, TimingErrors.ModeOverloaded(mode.Name, load, mode.Period));
        }
    }

    private Problem? FirstCut(ModeSwitch change, List<Invocation> windows)
    {
        var arePlain = change.Offset == 0 && windows.TrueForAll(window => window is { Offset: 0, Let: null });
        foreach (var window in windows)
        {
            var problem = Cut(change, window);
            if (problem is not null && arePlain)
            {
                var common = windows.Aggregate(0L, (divisor, item) => Arithmetic.Divisor(divisor, item.Frequency));
                var slot = mode.RhythmOf(change).ShortestSlot;
                var task = tasks[window.Task].Name;
                return TimingErrors.SwitchNotHarmonic(slot, task, mode.ShortestLetOf(window), common);
            }

            if (problem is not null)
            {
                return problem;
            }
        }

        return null;
    }

    private Problem? Cut(ModeSwitch change, Invocation window)
    {
        var cut = WindowCut.Find(mode, change, window, checks);
        var target = modeNames[change.Target];
        var task = tasks[window.Task].Name;
        return cut is null ? null
            : cut == WindowCut.Unknown ? TimingErrors.SwitchTooIrregular(target, task)
            : TimingErrors.SwitchInWindow(target, cut.Time, task, cut.Release, cut.End);
    }

    // Returns whether there was none.
    private bool Report(int activity, Quantity quantity, Problem? problem)
    {
        _faults.AddRange(problem is null ? [] : [new TimingFault(activity, quantity, problem)]);
        return problem is null;
    }

    private sealed record Numbered<T>(int Number, T Activity);
}
