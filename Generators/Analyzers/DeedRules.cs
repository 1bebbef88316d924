using Giotto.Diagnostics;
using Giotto.Generators.Handover;
using Diagnostic = Microsoft.CodeAnalysis.Diagnostic;

namespace Giotto.Generators.Analyzers;

/// <summary>Which function may read the clock, be random, wait and allocate.</summary>
internal static class DeedRules
{
    private const string WaitElsewhere = "Wait on a thread of your own or in a background task";

    public static IEnumerable<Diagnostic> Check(Function function, Effects effects) =>
        from deed in effects.Deeds
        let problem = Judge(function, deed)
        where problem is not null
        select problem.At(deed.Place.GetLocation());

    private static Problem? Judge(Function function, Deed deed) => (function.Duty, deed.Kind) switch
    {
        (Duty.Task, DeedKind.Clock) => FunctionErrors.UnrepeatableTask(
            function.Subject,
            $"reads the clock with {deed.What}, so no two runs give the same result",
            "Pass the time in through a port. In TDL, a 'TaskTime' parameter gives the logical time."),
        (Duty.Task, DeedKind.Randomness) => FunctionErrors.UnrepeatableTask(
            function.Subject,
            $"draws a random value with {deed.What}, so no two runs give the same result",
            "Draw it in a sensor's getter, or keep a seed in a state port."),
        (Duty.Task, DeedKind.Waiting) => FunctionErrors.UnrepeatableTask(
            function.Subject,
            $"waits in {deed.What}, which holds a worker and uses up its time",
            "Its outputs appear at the end of its time slot anyway. Remove the wait, or make it a background task."),
        (Duty.Task, DeedKind.Allocation) => FunctionErrors.Allocates(function.Subject, deed.What),
        (Duty.Getter, DeedKind.Waiting) => FunctionErrors.Blocks(function.Subject, deed.What, $"{WaitElsewhere}, and return the latest value."),
        (Duty.Setter or Duty.Guard or Duty.Call, DeedKind.Waiting) => FunctionErrors.Blocks(function.Subject, deed.What, $"{WaitElsewhere}."),
        (Duty.Guard, DeedKind.Clock) => FunctionErrors.HiddenInput(function.Subject, $"the clock with {deed.What}"),
        (Duty.Guard, DeedKind.Randomness) => FunctionErrors.HiddenInput(function.Subject, $"a random value from {deed.What}"),
        _ => null,
    };
}
