using Giotto.Runtime.Tests.Isolation;

namespace Giotto.Runtime.Tests.Faults;

/// <summary>It runs as an app, so that the only watchdog in the process is its own.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux)]
public sealed class WatchdogPriorityTests
{
    [TestMethod]
    public void TheWatchdogHasPriorityOnlyWhereALimitNeedsItAndForTheEnd() => InApp.Run(static async () =>
    {
        var isAlone = Environment.ProcessorCount == 1;
        await Check(_ => { }, hasPriority: isAlone);
        await Check(options => options.MaxStall = InApp.Patience, hasPriority: true);
        await Check(options => options.Processors.Add(0), hasPriority: isAlone, InApp.Patience);
    });

    private static async Task Check(Action<MachineOptions> configure, bool hasPriority, TimeSpan? maxStall = null)
    {
        Eventually(() => !Watchdogs().Any());
        var policies = new Dictionary<string, int>();
        var book = new Logbook();
        book.OnCall = (name, count) =>
        {
            if ((name, count) is ("read", 3) or ("MakeSafe", 1))
            {
                policies[name] = ThreadScheduling.Of(Watchdogs().Single()).Policy;
                policies.TryAdd("machine", ThreadScheduling.Current.Policy);
                book.Control.End();
            }
        };
        var options = new MachineOptions { LockMemory = false, MaxStall = maxStall }.Use(book);
        configure(options);
        using var machine = await options.Run<Furnace>();

        // Where the system refuses priority, all have the policy 0.
        Assert.AreEqual((hasPriority ? policies["machine"] : 0, policies["machine"]), (policies["read"], policies["MakeSafe"]));
    }

    private static IEnumerable<string> Watchdogs() => Directory.GetDirectories("/proc/self/task").Where(thread =>
    {
        try
        {
            return File.ReadAllText($"{thread}/comm") == "Giotto watchdog\n";
        }
        catch (IOException)
        {
            return false;
        }
    });
}
