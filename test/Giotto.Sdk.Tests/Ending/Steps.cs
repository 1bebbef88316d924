namespace Giotto.Sdk.Tests.Ending;

/// <summary>Checks the four steps that end a run.</summary>
internal static class Steps
{
    private static readonly string[] Actuators = ["power", "vent"];
    private static readonly string[] Classes = ["Heater", "Horn", "Gauge", "Pump"];

    /// <summary>
    /// The exit code after a signal. A bare machine lets the signal end the process, whatever became of the run.
    /// </summary>
    public static int CodeAfter(Kind kind, int runsCode, int signal = 15) => kind == Kind.Bare ? 128 + signal : runsCode;

    /// <summary>Each step was taken, once and in order.</summary>
    /// <param name="rig">A run that has exited.</param>
    /// <param name="kind">A bare machine prints no summary.</param>
    /// <param name="kept">The class that must not have been disposed, if any.</param>
    public static RigProcess TookAllSteps(this RigProcess rig, Kind kind, string? kept = null) =>
        rig.MadeSafe().Disposed(kept).FlushedTrace().Summarized(kind);

    /// <summary>The first two steps: after the last update came each safe value, and then each <c>MakeSafe</c>.</summary>
    public static RigProcess MadeSafe(this RigProcess rig)
    {
        var calls = Calls(rig).SkipWhile(call => call.StartsWith("set ", StringComparison.Ordinal)).ToList();
        var safe = calls.TakeWhile(call => call.StartsWith("safe ", StringComparison.Ordinal))
            .Select(call => call[5..])
            .ToList();
        AreEquivalent(Actuators, safe.Take(Actuators.Length), rig);
        AreEquivalent([.. Classes, "Lent", "HandedOver"], safe.Skip(Actuators.Length), rig);
        Assert.IsTrue(
            calls.Skip(safe.Count).All(call => call.StartsWith("dispose ", StringComparison.Ordinal)),
            rig.ToString());
        return rig;
    }

    /// <summary>The modules' classes were disposed, then what was handed over, and never what was only lent.</summary>
    public static RigProcess Disposed(this RigProcess rig, params string?[] kept)
    {
        var disposed = Disposals(rig);
        AreEquivalent(Classes.Except(kept), disposed.SkipLast(1), rig);
        Assert.AreEqual("HandedOver", disposed.LastOrDefault(), rig.ToString());
        return rig;
    }

    /// <summary>
    /// The trace has a row for each update that the setter saw, and ends with these actuators' safe values.
    /// </summary>
    public static RigProcess FlushedTrace(this RigProcess rig, string safeRows = "Heater.power=-1 Heater.vent=100")
    {
        var text = File.ReadAllText(rig.Home[rig.Trace]);
        Assert.EndsWith("\n", text, rig.ToString());
        var rows = Lines.Of(text).Select(row => row.Split(',')).ToList();
        var last = rows.SkipWhile(row => row[1] != "safe").Select(row => $"{row[2]}={row[3]}");
        Assert.AreEqual(safeRows, string.Join(' ', last), rig.ToString());

        // A setter that never returned has no row.
        var updates = Calls(rig).Count(call => call.StartsWith("set ", StringComparison.Ordinal));
        Assert.IsInRange(
            updates - 1, updates, rows.Count(row => row is [_, "actuator", "Heater.power", ..]), rig.ToString());
        return rig;
    }

    public static RigProcess Summarized(this RigProcess rig, Kind kind)
    {
        static bool IsSummary(string line) => line.Contains(" in real time: ", StringComparison.Ordinal);

        var lines = rig.Lines;
        var afterDisposal = lines.Skip(lines.IndexOf("> dispose HandedOver"));
        var expected = kind == Kind.Bare ? 0 : 1;
        Assert.AreEqual((expected, expected), (lines.Count(IsSummary), afterDisposal.Count(IsSummary)), rig.ToString());
        return rig;
    }

    /// <summary>
    /// A run that a signal has ended names stuck code. A bare machine's process ends before its Main can print that.
    /// </summary>
    public static void Blames(this RigProcess rig, Kind kind, string error)
    {
        if (kind != Kind.Bare)
        {
            rig.Says("GIO5004").Says(error);
        }
    }

    public static List<string> Disposals(this RigProcess rig) =>
        [.. Calls(rig).Where(call => call.StartsWith("dispose ", StringComparison.Ordinal)).Select(call => call[8..])];

    private static IEnumerable<string> Calls(RigProcess rig) =>
        rig.Journal.Where(entry => entry.Split(' ')[0] is "set" or "safe" or "dispose");

    private static void AreEquivalent(IEnumerable<string?> expected, IEnumerable<string> actual, RigProcess rig) => Assert.AreEqual(
        string.Join(' ', expected.Order(StringComparer.Ordinal)), string.Join(' ', actual.Order(StringComparer.Ordinal)), rig.ToString());
}
