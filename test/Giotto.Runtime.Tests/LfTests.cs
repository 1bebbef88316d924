using Serial;

namespace Giotto.Runtime.Tests;

[TestClass]
public sealed class LfTests
{
    [TestMethod]
    public async Task TheHostSendsAndReceivesTypedMessages()
    {
        var run = Simulation.Start<Desk>();
        var counter = run.Module.Counter;
        await counter.SendFileAsync(new() { Size = 5 }, 3);
        var (refused, rung) = (counter.SendFileAsync(new() { Size = 20 }, 1), counter.ReceiveRungAsync());
        run.Advance(Ms(10));
        Assert.IsFalse(refused.IsCompleted || rung.IsCompleted);
        Assert.AreEqual((5, (byte)3), await counter.ReceiveTotalAsync());
        run.Module.RaiseInt0();
        Assert.IsTrue(refused.IsCompletedSuccessfully && rung.IsCompletedSuccessfully);

        var never = counter.ReceiveRungAsync();
        run.Dispose();
        Assert.IsTrue(never.IsCanceled && counter.SendRungAsync().IsCanceled);
    }

    [TestMethod]
    public async Task InRealTimeAnyThreadTakesPartAndTheRunReplays()
    {
        using var folder = new TempFolder();
        var device = new Device();
        using (var machine =
            new EMachine([Definition<Desk>()], new MachineOptions { Device = device, TraceFile = folder["run.csv"], Priority = 0, LockMemory = false }))
        {
            var counter = machine.Inputs<Desk>().Module.Counter;
            device.Interrupt(0);
            var early = counter.SendFileAsync(new() { Size = 1 }, 0);
            machine.Start();
            await Task.WhenAll(Enumerable.Range(1, 50).Select(size => Task.Run(() => counter.SendFileAsync(new() { Size = size }, 0))).Append(early));
            await counter.ReceiveRungAsync();
            Assert.AreEqual(1276, (await counter.ReceiveTotalAsync()).Item1);
            Assert.IsFalse(machine.Completion.IsCompleted);
        }

        List<string> rows = [];
        using var replay = Simulation.Start<Desk>(options => (rows, options.InputsFile) = (options.Record(), folder["run.csv"]));
        replay.Advance(TimeSpan.FromHours(1));
        Lines.AreEqual(File.ReadLines(folder["run.csv"]).Skip(1), rows);
    }

    [TestMethod]
    public void RendezvousAndShortLivedProcessesAllocateNothing()
    {
        using var run = Simulation.Start<Desk>();
        _ = run.Module.Counter.SendChatAsync(200_000);
        run.Advance(Ms(5));
        var before = GC.GetAllocatedBytesForCurrentThread();
        run.Advance(Ms(50));
        Assert.AreEqual(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.IsFalse(run.Module.Counter.ReceiveTotalAsync().IsCompleted, "It was busy all that time.");
    }

    [TestMethod]
    public void TheSampleDriverFeedsTheSensor()
    {
        var chip = new Chip();
        using var run = Simulation.Start<Tank>(options => options.Include<Uart>().Include<Probe>().Use(chip).Device = chip);
        Assert.IsTrue(run.AdvanceUntil(() => run.Module.Level == 80, Ms(1_000)));
        Assert.AreEqual(Ms(510), run.Now);
        Assert.IsTrue(run.AdvanceUntil(() => !run.Module.Inlet, Ms(1_000)));
        Assert.AreEqual(Ms(700), run.Now);
    }

    [TestMethod]
    public void ATestChecksTheCodeThatRuns()
    {
        Assert.AreEqual(CheckVerdict.Verified, ModelChecker.Verify<Uart>().Verdict);
        Assert.AreEqual(CheckVerdict.Verified, ModelChecker.Verify<Desk>().Verdict);
        Assert.AreEqual(CheckVerdict.Incomplete, ModelChecker.Verify<Desk>(options => options.MaxStates = 3).Verdict);
    }
}
