using Giotto.App;

namespace Giotto.Runtime.Tests;

[TestClass]
public sealed class AppTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow("--for 30ms", 3)]
    [DataRow("--for=29999us", 2)]
    [DataRow("--for 0.25s", 25)]
    [DataRow("--for 1min", 6_000)]
    [DataRow("--for 0.01h", 3_600)]
    [DataRow("--for 0", -1)]
    [DataRow("", 50)]
    public void ForIsInclusiveAndWinsOverTheProgram(string flags, int lastDrive)
    {
        var script = new Script();
        var (exit, output, errors) = Run($"--simulate {flags}", script);
        Assert.AreEqual((0, "", lastDrive), (exit, output, script.Drive));
        Assert.StartsWith("Simulated ", errors);
    }

    [TestMethod]
    public void ARunEndsWhenNothingCanHappen()
    {
        _folder.Write("in.csv", "time_us,kind,name,value\n0,sensor,Rig.level,100\n120000,sensor,Rig.level,-1\n");
        Assert.AreEqual("Simulated 150 ms.", Run("--simulate --for 1h --inputs @in.csv", new Script()).Errors.TrimEnd());
    }

    [TestMethod]
    public void ARealRunEndsWithItsSummary()
    {
        var (exit, _, errors) = Run("--for 50ms --overrun wait --spin 0 --priority 0 --cpus 0 --trace @out.csv", new Script());
        Assert.AreEqual(0, exit);
        Assert.Contains("Ran 50 ms in real time: 6 instants", errors);
        Assert.EndsWith("50:5", File.ReadLines(_folder["out.csv"]).Skip(1).Of("Rig.drive"));
    }

    [TestMethod]
    public void HelpListsTheFlagsAndRunsNothing()
    {
        var script = new Script();
        var (exit, output, _) = Run("--help", script);
        Assert.AreEqual((0, 0), (exit, script.Calls("constructor")));
        Assert.Contains("  --for TIME           Run the instants", output);
    }

    [TestMethod]
    [DataRow("--simulat", "GIO6001: '--simulat' is not a flag. Did you mean '--simulate'?")]
    [DataRow("--for", "--for needs a TIME")]
    [DataRow("--trace --simulate", "--trace needs a FILE")]
    [DataRow("--simulate=yes", "takes no value")]
    [DataRow("--for 100", "a time with a unit")]
    [DataRow("--for -1s", "a time with a unit")]
    [DataRow("--for 1,5s", "a time with a unit")]
    [DataRow("--for 9999999999999999999999999999h", "a time with a unit")]
    [DataRow("--overrun never", "wait, skip or stop, not 'never'")]
    [DataRow("--priority 100", "a number from 0 to 99")]
    [DataRow("--cpus 1-3", "a number from 0 to")]
    [DataRow("--inputs @absent.csv", "GIO6002: The file cannot be read: there is no such file.")]
    [DataRow("--trace @no/out.csv", "GIO6002: The file cannot be written: its folder does not exist.")]
    public void AWrongCallExitsWithTwo(string flags, string says)
    {
        var script = new Script();
        var (exit, output, errors) = Run(flags, script);
        Assert.AreEqual((2, "", 1, 0), (exit, output, Lines.Of(errors).Length, script.Calls("write")));
        Assert.Contains(says, errors);
    }

    [TestMethod]
    public void AFaultExitsWithOne()
    {
        var (exit, _, errors) = Run("--simulate", Script.On("slow", 3, () => throw new FormatException("boom")));
        Assert.AreEqual(1, exit);
        Assert.Contains("error GIO5001: Function 'slow' of module 'Rig' threw at logical time 200 ms: FormatException: boom", errors);
    }

    private (int Exit, string Output, string Errors) Run(string flags, Script script)
    {
        using var output = new StringWriter();
        using var errors = new StringWriter();
        var args = flags.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word[0] == '@' ? _folder[word[1..]] : word);
        var exit = new ConsoleRun(output, errors).Run(
            [.. args],
            [.. GiottoApp.Modules.Where(module => module.Name == "Rig")],
            options => (options.Use(script).Duration, options.LockMemory) = (Ms(500), false));
        return (exit, output.ToString(), errors.ToString());
    }
}
