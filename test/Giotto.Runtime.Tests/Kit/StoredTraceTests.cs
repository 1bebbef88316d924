using System.Text;
using Giotto.Testing;

namespace Giotto.Runtime.Tests.Kit;

[TestClass]
public sealed class StoredTraceTests
{
    private const string Header = "time_us,kind,name,value\n";

    private const string Drive = Header + "0,actuator,Rig.drive,-1\n10000,actuator,Rig.drive,1\n20000,actuator,Rig.drive,2\n";

    [TestMethod]
    public void AMissingFileFailsUntilItIsUpdated()
    {
        using var folder = new TempFolder();
        var path = folder["traces/rig.csv"];
        var failure = Failure(() => CheckRig(new StoredTrace(path) { Only = ["*.drive"], Update = false }));
        Assert.Contains("GIOTTO_UPDATE_TRACES=1", failure);
        Assert.IsFalse(File.Exists(path));

        CheckRig(new StoredTrace(path) { Only = ["*.drive"], Update = true });
        Assert.AreEqual(Drive, File.ReadAllText(path));
    }

    [TestMethod]
    [DataRow(",1\n", ",7\n", "(3): At 10 ms, the actuator row of 'Rig.drive' has '1' in the run, and '7' in the file.")]
    [DataRow("20000,actuator,Rig.drive,2\n", "", "At 20 ms, the file lacks the actuator row of 'Rig.drive' with '2'.")]
    [DataRow(",2\n", ",2\n30000,actuator,Rig.drive,3\n", "(5): At 30 ms, the run lacks the actuator row")]
    [DataRow("10000,", "9999,", "(3): At 9.999 ms, the run lacks")]
    [DataRow("10000,actuator", "10000,actuatr", "At 10 ms, the file lacks")]
    public void TheFirstDifferenceIsNamed(string from, string to, string expected)
    {
        using var folder = new TempFolder();
        var stored = Drive.Replace(from, to, StringComparison.Ordinal);
        File.WriteAllText(folder["rig.csv"], stored);
        Assert.Contains(expected, Failure(() => CheckRig(new StoredTrace(folder["rig.csv"]) { Only = ["Rig.drive"], Update = false })));
        Assert.AreEqual(stored, File.ReadAllText(folder["rig.csv"]));
    }

    [TestMethod]
    [DataRow("outD", "1.25", 0, 0, true)]
    [DataRow("outD", "1.3", 0.06, 0, true)]
    [DataRow("outD", "1.3", 0.04, 0, false)]
    [DataRow("outD", "1.3", 0, 0.04, true)]
    [DataRow("outD", "1.3", 0, 0.03, false)]
    [DataRow("outD", "NaN", 1e9, 1, false)]
    [DataRow("outD", "Infinity", 1e9, 1, false)]
    [DataRow("outL", "9007199254740992", 0, 0, false)]
    [DataRow("outL", "9007199254740992", 1, 0, true)]
    [DataRow("outT", "5.0", 1, 0, false)]
    public void AToleranceCoversNumbersAndNoText(string port, string stored, double absolute, double relative, bool passes)
    {
        using var folder = new TempFolder();
        var path = folder["echo.csv"];
        RunEcho(new StoredTrace(path) { Only = [$"Echo.{port}"], Update = true }).Check();
        var lines = File.ReadAllLines(path);
        lines[^1] = $"{lines[^1][..lines[^1].LastIndexOf(',')]},{stored}";
        File.WriteAllLines(path, lines);

        var trace = new StoredTrace(path) { Only = [$"Echo.{port}"], Tolerance = absolute, RelativeTolerance = relative, Update = false };
        Assert.AreEqual(passes, Passes(RunEcho(trace)));
    }

    [TestMethod]
    [DataRow("Y=2.5", "Y=2.6", true)]
    [DataRow("Y=2.5", "Y=2.8", false)]
    [DataRow("a 1.5 b", "a 1.6 b", false)]
    public void AToleranceReachesIntoAStruct(string from, string to, bool passes)
    {
        using var folder = new TempFolder();
        var path = folder["echo.csv"];
        RunEcho(new StoredTrace(path) { Update = true }).Check();
        Assert.Contains(from, File.ReadAllText(path));
        File.WriteAllText(path, File.ReadAllText(path).Replace(from, to, StringComparison.Ordinal));
        Assert.AreEqual(passes, Passes(RunEcho(new StoredTrace(path) { Tolerance = 0.2, Update = false })));
    }

    [TestMethod]
    public void AFileThatASpreadsheetHasSavedStillMatchesAndIsNotRewritten()
    {
        using var folder = new TempFolder();
        const string Saved = "name;time_us;kind;value\r\nRig.drive;20 000;actuator;2,00\r\nRig.drive;0;actuator;-1\r\n"
            + "Rig.drive;1,00000E+04;actuator;1\r\n";
        File.WriteAllText(folder["rig.csv"], Saved, Encoding.Unicode);
        CheckRig(new StoredTrace(folder["rig.csv"]) { Only = ["Rig.drive"], Update = true });
        Assert.AreEqual(Saved, File.ReadAllText(folder["rig.csv"]));
    }

    [TestMethod]
    public void AComparisonOfNothingFails()
    {
        using var folder = new TempFolder();
        Assert.Contains("no rows", Failure(new StoredTrace(folder["a.csv"]) { Update = true }.Check));
        var misspelt = new StoredTrace(folder["a.csv"]) { Only = ["Rig.level", "Rig.drvie"], Update = true };
        Assert.Contains("Did you mean 'Rig.drive'?", Failure(() => CheckRig(misspelt)));
    }

    [TestMethod]
    [DataRow(null)]
    [DataRow("/_/test/Giotto.Runtime.Tests/Kit/StoredTraceTests.cs")]
    public void ARelativePathBeginsBesideTheTestsSource(string? mapped)
    {
        var trace = mapped is null ? new StoredTrace("absent.csv") { Update = false } : new("absent.csv", mapped) { Update = false };
        Assert.Contains(Path.Combine("Giotto.Runtime.Tests", "Kit", "absent.csv"), Failure(() => CheckRig(trace)));
    }

    private static void CheckRig(StoredTrace trace)
    {
        using var run = Simulation.Start<Rig>(options => options.Use(new Script()).Listeners.Add(trace.Add));
        run.Advance(Ms(20));
        trace.Check();
    }

    private static StoredTrace RunEcho(StoredTrace trace)
    {
        using var run = Simulation.Start<Echo>(options => options.Listeners.Add(trace.Add));
        run.Module.D = 1.25;
        run.Module.L = (1L << 53) + 1;
        run.Module.T = "5";
        run.Module.P = default(Parcel) with { Label = "a 1.5 b", Place = new(1, 2.5f) };
        run.Advance(Ms(30));
        return trace;
    }

    private static bool Passes(StoredTrace trace)
    {
        try
        {
            trace.Check();
            return true;
        }
        catch (CheckFailedException)
        {
            return false;
        }
    }

    private static string Failure(Action check) => Assert.ThrowsExactly<CheckFailedException>(check).Message;
}
