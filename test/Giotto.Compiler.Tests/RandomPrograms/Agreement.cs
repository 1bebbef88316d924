namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>Compares a run with the rules, in all that the rules decide.</summary>
internal static class Agreement
{
    /// <summary>Rows must come in order of time. A change of a parameter comes before the rest of its instant.</summary>
    public static void OfRows(Evaluation expected, IReadOnlyList<string> rows)
    {
        Lines.AreEqual(Placements.Sorted(expected.Rows), Placements.Sorted(rows));
        var logical = rows.Where(row => KindOf(row) != "overrun").ToList();
        Lines.AreEqual(logical.OrderBy(Time).ThenBy(row => Time(row) > 0 && KindOf(row) != "parameter"), logical);
    }

    public static void OfCalls(Evaluation expected, IEnumerable<string> calls, Func<Call, bool>? isMade = null)
    {
        IEnumerable<string> Comparable(List<string> all) =>
        [
            .. all.SkipLast(expected.SafeCalls),
            .. all.TakeLast(expected.SafeCalls).Order(StringComparer.Ordinal),
        ];

        var wanted = expected.Calls.Where(call => isMade?.Invoke(call) ?? true).Select(call => call.Text);
        Lines.AreEqual(Comparable([.. wanted]), Comparable([.. calls]));
    }

    /// <summary>On other threads tasks have no order, and a run that never publishes may be left out.</summary>
    public static void OfCallsOnThreads(Evaluation expected, IReadOnlyList<string> calls)
    {
        OfCalls(expected, calls.Where(call => !IsTask(call)), call => !IsTask(call.Text));
        var runs = expected.Calls.FindAll(call => IsTask(call.Text));
        AreAmong(calls.Where(IsTask), runs.Select(call => call.Text));
        AreAmong(runs.Where(call => !call.IsVoid).Select(call => call.Text), calls);
    }

    /// <summary>Each line must be among the others at least as often.</summary>
    public static void AreAmong(IEnumerable<string> lines, IEnumerable<string> others)
    {
        var counts = others.CountBy(line => line).ToDictionary();
        var surplus = lines.CountBy(line => line).Where(line => line.Value > counts.GetValueOrDefault(line.Key));
        Lines.AreEqual([], surplus.Select(line => line.Key));
    }

    public static string KindOf(string row) => row.Split(',')[1];

    public static long Time(string row) => long.Parse(row.Split(',')[0], null);

    private static bool IsTask(string call) => call.StartsWith("task ", StringComparison.Ordinal);
}
