using System.Globalization;
using System.Net.Sockets;
using System.Text;
using static Giotto.Sdk.Tests.Ending.RigProcess;
using static Giotto.Sdk.Tests.Ending.Steps;

namespace Giotto.Sdk.Tests.Ending;

/// <summary>What the outside sees when logical time stands still.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux)]
public sealed class StandstillTests
{
    [TestMethod]
    public void AfterAPauseTheRunGoesOnAtItsNormalPace() => ForEachKind(kind =>
    {
        using var rig = new RigProcess(kind).Start(new Setting("--pause=shift", "PausePolicy=Shift"));
        rig.WaitFor("> running").Signal("STOP");
        Thread.Sleep(TimeSpan.FromSeconds(1));
        rig.Signal("CONT").WaitFor("The run was paused for").WaitForUpdates(60).Signal("TERM");
        rig.ExitsWith(CodeAfter(kind, 0)).TookAllSteps(kind);

        // 50 periods are 500 ms, of which a run makes up 100 ms at most. A slow machine only makes them longer.
        var times = rig.Journal.Where(entry => entry.StartsWith("set ", StringComparison.Ordinal))
            .Select(entry => int.Parse(entry[4..], CultureInfo.InvariantCulture)).ToList();
        Assert.IsGreaterThan(200, times.Zip(times.Skip(50), (first, last) => last - first).Min());
    });

    [TestMethod]
    [DataRow("", true)]
    [DataRow("getter:block", false)]
    public void SystemdsWatchdogIsFedOnlyWhileTimeAdvances(string scenario, bool isFed) => ForEachKind(kind =>
    {
        // The path of a socket must be short, so it lies in the abstract namespace.
        var name = $"giotto-{Guid.NewGuid():N}";
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint($"\0{name}"));
        using var rig = new RigProcess(kind, scenario);
        rig.Home.Variables["NOTIFY_SOCKET"] = $"@{name}";
        rig.Home.Variables["WATCHDOG_USEC"] = "40000";
        rig.Start().WaitFor(isFed ? "> running" : "function 'readNote' of module 'Heater' has not returned");

        var message = new byte[100];
        while (systemd.Available > 0)
        {
            systemd.Receive(message);
        }

        for (var count = 0; isFed && count < 20; count++)
        {
            Assert.IsTrue(systemd.Poll(TimeSpan.FromSeconds(60), SelectMode.SelectRead), rig.ToString());
            Assert.AreEqual("WATCHDOG=1", Encoding.ASCII.GetString(message, 0, systemd.Receive(message)));
        }

        Assert.IsTrue(isFed || !systemd.Poll(TimeSpan.FromMilliseconds(500), SelectMode.SelectRead), rig.ToString());
    });
}
