using Giotto.Compiler.Tdl.Syntax;
using Giotto.Diagnostics;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>The rules that relate the periods, frequencies and wcets of one module.</summary>
internal sealed class TimingRules(string module, DiagnosticBag diagnostics)
{
    private long _size;

    /// <summary>The frequency if it suits the period, or else 0.</summary>
    public int CheckFrequency(ActivitySyntax activity, long frequency, int period, string mode)
    {
        var syntax = activity.Frequency;
        if (period % frequency != 0)
        {
            diagnostics.Report(syntax.Value.Span, TdlErrors.FrequencyDoesNotDivide(frequency, period, mode, DivisorsAround(period, frequency)));
            return 0;
        }

        // Each port that an activity reads may cost an instruction that samples it.
        var size = frequency * (1 + activity.Assignments.Count + (activity.Guard?.Arguments.Count ?? 0));
        _size += size;
        if (_size > Limits.UnrolledSize && _size - size <= Limits.UnrolledSize)
        {
            diagnostics.Report(syntax.Value.Span, TdlErrors.TooMuchCode(module, _size));
        }

        return (int)frequency;
    }

    public void CheckMode(
        ModeSyntax mode,
        int period,
        List<(ActivitySyntax Syntax, CheckedActivity<TaskSymbol> Value)> invocations,
        List<(ActivitySyntax Syntax, CheckedActivity<ModeSymbol> Value)> switches)
    {
        var timed = invocations.Where(item => item.Value.Frequency > 0).ToList();
        var tooSlow = timed.Where(item => item.Value.Subject.Wcet > period / item.Value.Frequency).ToList();
        foreach (var (syntax, task) in tooSlow)
        {
            var problem = TdlErrors.WcetAboveLet(task.Subject.Name, task.Subject.Wcet, period / task.Frequency, mode.Name.Text);
            diagnostics.Report(syntax.Subject.Span, problem);
        }

        if (tooSlow.Count == 0 && timed.Sum(item => (long)item.Value.Frequency * Math.Max(0, item.Value.Subject.Wcet)) is var load && load > period)
        {
            diagnostics.Report(mode.Name.Span, TdlErrors.ModeOverloaded(mode.Name.Text, load, period));
        }

        var common = timed.Aggregate(0, (divisor, item) => (int)Arithmetic.Divisor(divisor, item.Value.Frequency));
        foreach (var (syntax, change) in switches.Where(item => item.Value.Frequency > 0 && common % item.Value.Frequency != 0))
        {
            var cut = timed.First(item => item.Value.Frequency % change.Frequency != 0).Value;
            var problem = TdlErrors.SwitchNotHarmonic(period / change.Frequency, cut.Subject.Name, period / cut.Frequency, common);
            diagnostics.Report(syntax.Frequency.Value.Span, problem);
        }
    }

    private List<int> DivisorsAround(int period, long frequency)
    {
        var divisors = new SortedSet<int>();
        for (var small = 1; small <= period / small && !diagnostics.IsFull; small++)
        {
            if (period % small == 0)
            {
                divisors.UnionWith([small, period / small]);
            }
        }

        return [.. divisors.Reverse().Where(divisor => divisor < frequency).Take(1), .. divisors.Where(divisor => divisor > frequency).Take(1)];
    }
}
