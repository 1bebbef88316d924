using Giotto.App;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Giotto.Runtime.Tests.Machines;

[TestClass]
public sealed class ParameterTests
{
    private const string Header = "time_us,kind,name,value\n";

    [TestMethod]
    public void AChangeIsTracedAtTheNextInstantAndReplays()
    {
        using var folder = new TempFolder();
        List<string> rows = [];
        List<string> pushes = [];
        using (var run = Simulation.Start<Gantry>(options =>
        {
            options.SetParameter("Gantry.x.channel", 9).Use(pushes).TraceFile = folder["run.csv"];
            rows = options.Record();
        }))
        {
            run.Advance(Ms(4.5));
            run.Module.X.Style = Drive.Reversed;
            run.Module.Reach = 6;
            Assert.AreEqual(6, run.Module.Reach);
            run.Advance(Ms(10));
        }

        Assert.AreEqual("0:Gantry.x.channel 5:Gantry.x.style 5:Gantry.reach", rows.Of("parameter"));
        Assert.AreEqual("9:0 2:0 2:0 9:10 9:-12 9:0 2:0", string.Join(' ', pushes));

        List<string> replayed = [];
        List<string> again = [];
        using (var run = Simulation.Start<Gantry>(options =>
        {
            options.Use(again).InputsFile = folder["run.csv"];
            replayed = options.Record();
        }))
        {
            run.Advance(Ms(14.5));
        }

        Lines.AreEqual(rows, replayed);
        Lines.AreEqual(pushes, again);
    }

    [TestMethod]
    [DataRow("Gantry.x.gian=1", "GIO6009: There is no parameter 'Gantry.x.gian'. Did you mean 'Gantry.x.gain'?")]
    [DataRow("gain=1", "GIO6009: There is no parameter 'gain'. Did you mean 'Gantry.x.gain' or 'Gantry.y.gain'?")]
    [DataRow("Gantry.x.gain=1,5", "GIO6010: '1,5' is not a value for 'Gantry.x.gain'")]
    [DataRow("Gantry.x.gain=", "GIO6010: '' is not a value for 'Gantry.x.gain'")]
    [DataRow("Gantry.x.style=Wild", "GIO6010: 'Wild' is not a value for 'Gantry.x.style', which takes a member of Drive.")]
    [DataRow("Gantry.x.tick=5ms", "GIO6011: The parameter 'Gantry.x.tick' cannot be set: it is fixed at build time")]
    [DataRow("Gantry.x.gain", "GIO6001: --set needs a parameter's name, '=' and a value")]
    public void AWrongSettingIsRefusedBeforeTimeZero(string setting, string expected)
    {
        var (exitCode, errors, rows) = RunApp("--set", setting);
        Assert.StartsWith($"command line: error {expected}", errors);
        Assert.AreEqual((2, ""), (exitCode, rows.Of("release")));
    }

    [TestMethod]
    [DataRow("5000,parameter,Gantry.x.channel,4", "GIO6011: The parameter 'Gantry.x.channel' cannot be set")]
    [DataRow("0,parameter,Gantry.x.tick,4", "GIO6011: The parameter 'Gantry.x.tick' cannot be set: it is fixed")]
    [DataRow("0,parameter,Gantry.x.gain,high", "GIO6005: 'high' is not a value for 'Gantry.x.gain'")]
    [DataRow("9000,parameter,Gantry.rech,1", "GIO6004: There is no parameter 'Gantry.rech'. Did you mean 'Gantry.reach'?")]
    public void AWrongRowIsRefusedBeforeTimeZero(string row, string expected)
    {
        using var folder = new TempFolder();
        var (exitCode, errors, rows) = RunApp("--inputs", folder.Write("in.csv", $"{Header}{row}\n"));
        Assert.Contains($"in.csv(2): error {expected}", errors);
        Assert.AreEqual((2, ""), (exitCode, rows.Of("release")));
    }

    [TestMethod]
    public void AFlagWinsOverARowOfTimeZeroAndThatOverTheProgram()
    {
        using var folder = new TempFolder();
        var inputs = folder.Write("in.csv", $"{Header}0,parameter,Gantry.x.gain,7\n0,parameter,Gantry.reach,100\n");
        Assert.AreEqual("0:0 2:700", RunApp("--inputs", inputs).Rows.Take(..^2).Of("Gantry.x.push"));
        Assert.AreEqual("0:0 2:21", RunApp("--inputs", inputs, "--set=Gantry.reach=3").Rows.Take(..^2).Of("Gantry.x.push"));
    }

    [TestMethod]
    public void AnotherThreadSetsItWhileTheMachineRuns()
    {
        using var machine = new EMachine([Definition<Gantry>()], new MachineOptions { Priority = 0, LockMemory = false });
        machine.SetParameter("Gantry.x.channel", 3);
        machine.Feed<Gantry>(gantry => gantry.Module.X.Gain = 1);
        machine.Start();
        Eventually(() => machine.Snapshot<Gantry>().Module.X is { Push: 5, Channel: 3 });

        machine.SetParameter("Gantry.x.gain", 0.5);
        Assert.AreEqual("GIO6010", Assert.Throws<GiottoException>(() => machine.SetParameter("Gantry.x.gain", "x")).Code);
        Assert.AreEqual("GIO6011", Assert.Throws<GiottoException>(() => machine.SetParameter("Gantry.x.channel", 1)).Code);
        Eventually(() => machine.Snapshot<Gantry>().Module.X.Push == 2.5);
    }

    [TestMethod]
    public async Task AHostFollowsItsConfigurationAndKeepsTheOldValueOfAWrongOne()
    {
        using var host = CreateHost(out var configuration, ("gantry:x:Gain", "4"), ("Gantry.y.gain", "1"));
        await host.StartAsync();
        var machine = host.Services.GetRequiredService<EMachine>();
        Assert.AreEqual(4, machine.Snapshot<Gantry>().Module.X.Gain);

        configuration["Giotto:Parameters:gantry:x:Gain"] = "fast";
        configuration["Giotto:Parameters:Gantry.y.gain"] = null;
        configuration["Giotto:Parameters:Gantry:reach"] = "2";
        configuration.Reload();
        Eventually(() => machine.Snapshot<Gantry>().Module is { X.Push: 8, Y.Push: 8 });
        var warnings = string.Join('\n', machine.Warnings);
        Assert.Contains("'fast' is not a value for 'Gantry.x.gain'", warnings);
        Assert.Contains("no longer sets 'Gantry.y.gain'", warnings);
        await host.StopAsync();
    }

    [TestMethod]
    public async Task AHostDoesNotStartWithAWrongKey()
    {
        using var host = CreateHost(out _, ("Gantry:z:gain", "4"));
        var error = await Assert.ThrowsAsync<GiottoException>(() => host.StartAsync());
        Assert.StartsWith(
            "configuration key 'Giotto:Parameters:Gantry:z:gain': There is no parameter 'Gantry.z.gain'. Did you mean",
            error.Message);
    }

    [TestMethod]
    public void InstantsWithChangesAndAbortsAllocateNothing()
    {
        using var folder = new TempFolder();
        var rows = Enumerable.Range(1, 400).Select(step =>
            $"{step * 7_000},parameter,Gantry.x.gain,{step}\n{step * 7_000},parameter,Gantry.x.style,Reversed\n");
        var workshop = new Workshop { Hand = time => time % 130 == 17 };
        using var run = Simulation.Start<Gantry>(options =>
        {
            options.Use(workshop).Include<Saw>().Include<Lighthouse>();
            options.InputsFile = folder.Write("in.csv", Header + string.Concat(rows));
            options.TraceFile = folder["out.csv"];
        });
        run.Advance(Ms(1_100));
        var before = GC.GetAllocatedBytesForCurrentThread();
        run.Advance(Ms(1_700));
        Assert.AreEqual(0, GC.GetAllocatedBytesForCurrentThread() - before);
        run.Dispose();
        Assert.AreEqual(400, run.Module.X.Gain);
        Assert.Contains("2617000,abort,Saw.cut,", File.ReadLines(folder["out.csv"]));
    }

    private static (int ExitCode, string Errors, List<string> Rows) RunApp(params string[] flags)
    {
        using var errors = new StringWriter();
        List<string> rows = [];
        var exitCode = new ConsoleRun(TextWriter.Null, errors).Run(
            ["--simulate", "--for", "2ms", .. flags],
            [Definition<Gantry>()],
            options => rows = options.SetParameter("Gantry.reach", 1).Record());
        return (exitCode, errors.ToString(), rows);
    }

    private static IHost CreateHost(out IConfigurationRoot configuration, params (string Key, string Value)[] settings)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Configuration.AddInMemoryCollection(
            settings.Select(item => KeyValuePair.Create($"Giotto:Parameters:{item.Key}", (string?)item.Value)));
        builder.Services.AddGiotto([Definition<Gantry>()], options =>
        {
            options.Priority = 0;
            options.LockMemory = false;
        });
        configuration = builder.Configuration;
        return builder.Build();
    }
}
