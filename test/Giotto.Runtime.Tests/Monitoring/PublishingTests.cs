using Giotto.App;
using Giotto.Isolation;
using Giotto.Runtime.Tests.Isolation;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Giotto.Runtime.Tests.Monitoring;

/// <summary>The app's side of a monitor.</summary>
[TestClass]
public sealed class PublishingTests
{
    [TestMethod]
    public async Task TheRowsOfAllFourLanguagesAreThoseOfTheTrace()
    {
        using var folder = new TempFolder();
        var options = Tap.Options().Use(new Script())
            .Include<Gantry>().Include<Press>().Include<Desk>().Include<Tick>().Include<Tock>();
        options.TraceFile = folder["run.csv"];
        using var machine = options.Start<Echo>();
        using var tap = new Tap(options.Monitor!);
        var inputs = machine.Inputs<Echo>();
        inputs.Module.D = double.NaN;
        inputs.Module.T = "=1,\"2\"";
        inputs.Module.P = new Parcel { Label = "a b", Count = 7, Tags = ["x"] };
        inputs.Of<Press>().Module.RaiseStroke(3);
        inputs.Of<Press>().Module.RaiseDrawn(default);
        await inputs.Of<Desk>().Module.Counter.SendFileAsync(new() { Size = 5 }, 1);
        await inputs.Of<Desk>().Module.Counter.ReceiveTotalAsync();
        tap.ReadUntilRow(",output,Press.total,3");
        tap.ReadUntilRow(",actuator,Echo.outD,NaN");
        tap.ReadUntilRow(",call,Tick.note,");
        machine.Dispose();
        tap.ReadUntil(() => tap.End is not null);

        Lines.AreEqual(File.ReadLines(options.TraceFile).Skip(1), tap.Rows);
        Assert.EndsWith(",safe,Gantry.y.push,0", tap.Rows[^1]);
        Assert.AreEqual("", tap.End);
        Assert.IsNull(new MonitorFolder(options.Monitor!).FindRun());
    }

    [TestMethod]
    public void TheRunDescribesItselfAndRepeatsWhatHolds()
    {
        var options = Tap.Options().Include<Gantry>().Use(new Script());
        using var machine = options.Start<Rig>();
        using var tap = new Tap(options.Monitor!);
        Assert.Contains(new TaskDescription("Rig.fast", 2_000, 10_000, 10_000), tap.Description.Tasks);
        Assert.Contains(new TaskDescription("Gantry.x.follow", -1, 2_000, 2_000), tap.Description.Tasks);
        var style = tap.Description.Ports.Single(port => port.Name == "Gantry.x.style");
        Assert.AreEqual("parameter Drive Gentle,Reversed", $"{style.Kind} {style.Type} {string.Join(',', style.Choices)}");

        tap.ReadUntil(() => tap.Held.ContainsKey("parameter Gantry.reach") && tap.Held.ContainsKey("mode Rig"));
        Assert.AreEqual(("5", "normal"), (tap.Held["parameter Gantry.reach"], tap.Held["mode Rig"]));
    }

    [TestMethod]
    public void LargeValuesAreNamedButNotCopied()
    {
        var options = Tap.Options().Include<Easel>();
        using var machine = options.Start<Echo>();
        using var tap = new Tap(options.Monitor!);
        machine.Feed<Echo>(echo => echo.Module.T = new string('x', 20_000));
        tap.ReadUntilRow(",actuator,Easel.shown,large");
        tap.ReadUntilRow(",actuator,Echo.outT,large");
        machine.Feed<Echo>(echo => echo.Module.T = "short");
        tap.ReadUntilRow(",actuator,Echo.outT,short");
    }

    [TestMethod]
    public void AChangeIsTracedAndTheRunReplays()
    {
        using var folder = new TempFolder();
        var name = Tap.NewName();
        var control = new RunControl();
        string Run(Action<MachineOptions>? configure, params string[] flags)
        {
            using var errors = new StringWriter();
            Assert.AreEqual(0, new ConsoleRun(TextWriter.Null, errors).Run(flags, [Definition<Gantry>()], configure), $"{errors}");
            return errors.ToString();
        }

        string[] flags = ["--monitor", name, "--monitor-can-set", "--priority", "0", "--trace", folder["run.csv"]];
        var app = Task.Factory.StartNew(
            () => Run(options => options.Use(control).LockMemory = false, flags), TaskCreationOptions.LongRunning);
        Eventually(() => new MonitorFolder(name).FindRun() is not null);
        using var tap = new Tap(name);
        tap.ReadUntilRow(",actuator,Gantry.x.push,10");
        Assert.StartsWith("error GIO6009", tap.Set("Gantry.nothing", "1"));
        Assert.StartsWith("error GIO6010", tap.Set("Gantry.reach", "far"));
        Assert.StartsWith("error GIO6011", tap.Set("Gantry.x.tick", "5ms"));
        Assert.IsNull(tap.Set("Gantry.reach", "8"));
        tap.ReadUntilRow(",actuator,Gantry.x.push,16");
        control.End();
        app.Wait();

        var end = File.ReadLines(folder["run.csv"]).Last().Split(',')[0];
        var summary = Run(null, "--simulate", "--for", $"{end}us", "--inputs", folder["run.csv"], "--trace", folder["again.csv"]);
        Assert.Contains("The replay equals its trace", summary);
        Assert.Contains(",actuator,Gantry.x.push,16\n", File.ReadAllText(folder["again.csv"]));
    }

    [TestMethod]
    public void WithoutPermissionTheAppItselfRefusesAChange()
    {
        var options = Tap.Options();
        using var machine = options.Start<Gantry>();
        using var tap = new Tap(options.Monitor!);
        Assert.StartsWith("error GIO6033", tap.Set("Gantry.reach", "8"));
        var seen = tap.Rows.Count;
        tap.ReadUntil(() => tap.Rows.Count > seen + 20);
        Assert.AreEqual(5, machine.Snapshot<Gantry>().Module.Reach);
    }

    [TestMethod]
    public void AStallAndAFaultAreTold()
    {
        using var goOn = new ManualResetEventSlim();
        var options = Tap.Options().Use(Script.On("write", 3, () =>
        {
            goOn.Wait();
            throw new IOException("too hot");
        }));
        using var machine = options.Start<Rig>();
        using var tap = new Tap(options.Monitor!);
        tap.ReadUntil(() => tap.Stall?.Contains("'write'", StringComparison.Ordinal) == true);
        goOn.Set();
        tap.ReadUntil(() => tap.End is not null);
        Assert.StartsWith("error GIO5001", tap.End);
    }

    [TestMethod]
    public void ASecondRunOfOneNameIsRefusedBeforeItConstructsAnything()
    {
        var first = Tap.Options();
        var script = new Script();
        var second = Tap.Options().Use(script);
        second.Monitor = first.Monitor;
        using (first.Start<Gantry>())
        {
            Assert.AreEqual("GIO6031", Assert.Throws<GiottoException>(second.Start<Rig>).Code);
            Assert.AreEqual(0, script.Calls("constructor"));
            Assert.IsNotNull(new MonitorFolder(first.Monitor!).FindRun());
        }

        second.Start<Rig>().Dispose();
        Assert.AreEqual(1, script.Calls("constructor"));
    }

    [TestMethod]
    [DataRow("--monitor ../up", 2, "GIO6030")]
    [DataRow("--monitor-can-set", 2, "--monitor-can-set needs --monitor")]
    [DataRow("--monitor any --simulate", 0, "A simulation is not monitored")]
    public void AFlagThatCannotWorkSaysSo(string flags, int exitCode, string message)
    {
        using var errors = new StringWriter();
        var app = new ConsoleRun(TextWriter.Null, errors);
        Assert.AreEqual(exitCode, app.Run([.. flags.Split(' '), "--for", "0ms"], [Definition<Gantry>()], null));
        Assert.Contains(message, errors.ToString());
    }

    [TestMethod]
    public void EachNodeInOneProcessHasANameOfItsOwn()
    {
        using var folder = new TempFolder();
        var options = new MachineOptions { Monitor = "yard" };
        options.Node.PlacementFile = folder.Write("nodes.properties", Placements.Text("Beam:near", "Reflector:far"));
        Assert.AreEqual("yard.near yard.far", string.Join(' ', LocalCluster.Split(options).Select(node => node.Monitor)));
    }

    [TestMethod]
    public void AnIsolatedHostIsMonitoredByItsConfiguration() => InApp.Run(static async () =>
    {
        var name = Tap.NewName();
        var builder = Host.CreateEmptyApplicationBuilder(new());
        builder.Configuration.AddInMemoryCollection();
        builder.Configuration["Giotto:Monitor"] = name;
        builder.Configuration["Giotto:MonitorCanSet"] = "true";
        builder.Configuration["Giotto:LockMemory"] = "false";
        builder.Services.AddGiotto([Definition<Gantry>()]).AddGiottoFlags(["--isolated", "--priority", "0"]);
        using var host = builder.Build();
        await host.StartAsync();
        var machine = host.Services.GetRequiredService<EMachine>();
        using var tap = new Tap(name);
        Assert.AreEqual(machine.ChildProcessId, tap.Description.ProcessId);
        Assert.IsNull(tap.Set("Gantry.reach", "8"));
        Eventually(() => machine.Snapshot<Gantry>().Module.X.Push == 16);
        await host.StopAsync();
    });

    // The child is a process in which nothing else allocates, and all of its threads count.
    [TestMethod]
    public void PublishingAllocatesNothingOnAnyThread() => InApp.Run(static async () =>
    {
        var options = InApp.Options().Include<Press>().Include<Gantry>().Include<Easel>().Include<Echo>()
            .SetUp(static setup => setup.Use(AllocationWatch.Create()));
        options.Monitor = Tap.NewName();
        options.MonitorCanSet = true;
        using var machine = options.Start<Rig>();
        using var tap = new Tap(options.Monitor);
        while (!File.Exists(AllocationWatch.Verdict))
        {
            machine.Inputs<Press>().Module.RaiseStroke(1);
            tap.ReadUntil(() => true);
            await Task.Delay(20);
        }

        machine.Dispose();
        Assert.AreEqual("0", File.ReadAllText(AllocationWatch.Verdict));
        Assert.Contains(row => row.Contains(",actuator,Echo.outP,", StringComparison.Ordinal), tap.Rows);
    });
}
