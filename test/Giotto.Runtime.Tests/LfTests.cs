using Giotto.Kernel;
using Serial;

namespace Giotto.Runtime.Tests;

[TestClass]
public sealed class LfTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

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
    public void ACanceledReceiveLeavesTheMessageToTheNext()
    {
        List<string> rows = [];
        using var run = Simulation.Start<Desk>(options => rows = options.Record());
        using var giveUp = new CancellationTokenSource();
        var counter = run.Module.Counter;
        var first = counter.ReceiveRungAsync();
        var second = counter.ReceiveRungAsync(giveUp.Token);
        var third = counter.ReceiveRungAsync();
        run.Advance(Ms(3));
        giveUp.Cancel();
        Assert.AreEqual(giveUp.Token, Assert.Throws<OperationCanceledException>(() => Result(second)).CancellationToken);

        run.Module.RaiseInt0();
        run.Module.RaiseInt0();
        Assert.IsTrue(first.IsCompletedSuccessfully && third.IsCompletedSuccessfully);
        Assert.AreEqual("3000,event,Desk.counter.Rung?:cancel,2", rows[3]);
    }

    [TestMethod]
    public void AnOfferOnAPortWithoutAChannelCanBeWithdrawn()
    {
        using var run = Simulation.Start<Sleeper>();
        using var giveUp = new CancellationTokenSource();
        var first = run.Module.Calls.ReceiveWakeAsync(giveUp.Token);
        var second = run.Module.Calls.ReceiveWakeAsync();
        giveUp.Cancel();
        run.Advance(Ms(10));
        Assert.IsTrue(first.IsCanceled && second.IsCompletedSuccessfully);
    }

    [TestMethod]
    public async Task ACanceledSendReachesNoProcess()
    {
        using var run = Simulation.Start<Desk>();
        using var giveUp = new CancellationTokenSource();
        var counter = run.Module.Counter;
        await counter.SendFileAsync(new() { Size = 5 }, 3, giveUp.Token);
        var refused = counter.SendFileAsync(new() { Size = 20 }, 1, giveUp.Token);
        Cancel(giveUp);
        Assert.IsTrue(refused.IsCanceled);

        // Taking the total lets the process accept any rank again.
        await counter.ReceiveTotalAsync();
        Assert.AreEqual(5, (await counter.ReceiveTotalAsync()).Item1);
    }

    [TestMethod]
    public async Task ACallThatIsCanceledBeforeTheMachineSeesItLeavesNoRow()
    {
        var options = new MachineOptions { Priority = 0, LockMemory = false };
        var rows = options.Record();
        using var giveUp = new CancellationTokenSource();
        using (var machine = new EMachine([Definition<Desk>()], options))
        {
            var counter = machine.Inputs<Desk>().Module.Counter;
            var early = counter.SendFileAsync(new() { Size = 20 }, 0, giveUp.Token);
            await giveUp.CancelAsync();
            Assert.IsTrue(early.IsCanceled && counter.SendFileAsync(new() { Size = 30 }, 0, giveUp.Token).IsCanceled);
            machine.Start();
            await counter.SendFileAsync(new() { Size = 1 }, 0);
            Assert.AreEqual(1, (await counter.ReceiveTotalAsync()).Item1);
        }

        Assert.ContainsSingle(row => row.Contains("File", StringComparison.Ordinal), rows);
    }

    [TestMethod]
    public void AWithdrawalThatComesAfterTheRendezvousChangesNothing()
    {
        using var giveUp = new CancellationTokenSource();
        List<string> rows = [];
        using var run = Simulation.Start<Desk>(options =>
        {
            rows = options.Record();
            options.Listeners.Add(row => (row.Name == "SYSTEM.Int0" ? giveUp : null)?.Cancel());
        });
        var rung = run.Module.Counter.ReceiveRungAsync(giveUp.Token);
        run.Module.RaiseInt0();
        Assert.IsTrue(giveUp.IsCancellationRequested && rung.IsCompletedSuccessfully);
        Assert.DoesNotContain("cancel", string.Concat(rows));
    }

    [TestMethod]
    public void WithdrawnOffersDoNotCountAgainstTheLimit()
    {
        using var run = Simulation.Start<Desk>();
        for (var count = 0; count <= EventQueue.Capacity; count++)
        {
            using var giveUp = new CancellationTokenSource();
            _ = run.Module.Counter.ReceiveRungAsync(giveUp.Token);
            giveUp.Cancel();
        }

        var rung = run.Module.Counter.ReceiveRungAsync();
        run.Module.RaiseInt0();
        Assert.IsTrue(rung.IsCompletedSuccessfully);
    }

    [TestMethod]
    public async Task AWithdrawalGetsThroughAFullQueue()
    {
        using var giveUp = new CancellationTokenSource();
        using var hold = new Hold("Desk.counter.Rung?");
        using var machine = EMachine.Start<Desk>(hold.Configure);
        var desk = machine.Inputs<Desk>().Module;
        var rung = desk.Counter.ReceiveRungAsync(giveUp.Token);
        hold.WaitUntilHeld();
        for (var count = 0; count < EventQueue.Capacity; count++)
        {
            _ = desk.Counter.SendChatAsync(0);
        }

        await giveUp.CancelAsync();
        hold.Release();
        await Assert.ThrowsAsync<OperationCanceledException>(() => rung.WaitAsync(Patience));
        Assert.IsFalse(machine.Completion.IsCompleted);
    }

    [TestMethod]
    public async Task ARunThatEndsStuckCancelsItsCalls()
    {
        using var hold = new Hold("Desk.counter.Rung?");
        using var machine = EMachine.Start<Desk>(hold.Configure);
        var rung = machine.Inputs<Desk>().Module.Counter.ReceiveRungAsync();
        hold.WaitUntilHeld();
        machine.Stop();
        await Task.WhenAny(machine.Completion);
        Assert.IsTrue(rung.IsCanceled);
    }

    [TestMethod]
    public async Task WhateverTheRaceEachMessageArrivesOnceAndTheRunReplays()
    {
        const int Rounds = 400;
        using var folder = new TempFolder();
        var options = new MachineOptions { TraceFile = folder["run.csv"], Priority = 0, LockMemory = false };
        var canceled = 0;
        using (var machine = new EMachine([Definition<Desk>()], options))
        {
            machine.Start();
            var desk = machine.Inputs<Desk>().Module;
            var random = new Random(1);
            for (var round = 0; round < Rounds; round++)
            {
                using var giveUp = new CancellationTokenSource();
                var rung = desk.Counter.ReceiveRungAsync(giveUp.Token);

                // After this the machine has the offer. Other rounds race with its arrival too.
                await (round % 4 < 2 ? desk.Counter.SendChatAsync(0) : Task.CompletedTask);
                Action[] steps = round % 2 == 0 ? [desk.RaiseInt0, giveUp.Cancel] : [giveUp.Cancel, desk.RaiseInt0];
                steps[0]();
                Thread.SpinWait(random.Next(2_000));
                steps[1]();
                await Task.WhenAny(rung).WaitAsync(Patience);
                canceled += rung.IsCanceled ? 1 : 0;
                await (rung.IsCanceled ? desk.Counter.ReceiveRungAsync() : rung).WaitAsync(Patience);
            }

            var surplus = desk.Counter.ReceiveRungAsync();
            await desk.Counter.SendChatAsync(0);
            Assert.IsFalse(surplus.IsCompleted);
        }

        Assert.IsInRange(Rounds / 2, Rounds * 3 / 4, canceled);
        var recorded = File.ReadAllLines(folder["run.csv"])[1..];
        Assert.AreEqual(
            Rounds,
            recorded.Count(row => row.Contains(",output,Desk.counter.Rung,", StringComparison.Ordinal)));
        List<string> rows = [];
        using var replay = Simulation.Start<Desk>(replaying =>
        {
            rows = replaying.Record();
            replaying.InputsFile = folder["run.csv"];
        });
        replay.Advance(TimeSpan.FromHours(1));
        Lines.AreEqual(recorded, rows);
    }

    [TestMethod]
    public void OnlyAnInputsFileWithdrawsTheOffersThatItMakes()
    {
        using var folder = new TempFolder();
        var inputs = folder.Write(
            "in.csv",
            "time_us,kind,name,value\n1000,event,Desk.counter.Rung?,\n5000,event,SYSTEM.Int0,\n");
        using var run = Simulation.Start<Desk>(options => options.InputsFile = inputs);
        using var giveUp = new CancellationTokenSource();
        var rung = run.Module.Counter.ReceiveRungAsync(giveUp.Token);
        run.Advance(Ms(2));
        giveUp.Cancel();
        run.Advance(Ms(3));
        Assert.IsTrue(rung.IsCompletedSuccessfully);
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

    // On the simulation's own thread, which CancelAsync would leave.
    private static void Cancel(CancellationTokenSource source) => source.Cancel();

    private static void Result(Task ended)
    {
        Assert.IsTrue(ended.IsCompleted);
        ended.GetAwaiter().GetResult();
    }

    /// <summary>Holds the machine's thread at the row with a name.</summary>
    private sealed class Hold(string name) : IDisposable
    {
        private readonly TaskCompletionSource _held = new();
        private readonly TaskCompletionSource _released = new();

        public void Configure(MachineOptions options)
        {
            options.Priority = 0;
            options.LockMemory = false;
            options.Listeners.Add(row =>
            {
                if (row.Name == name && _held.TrySetResult())
                {
                    _released.Task.Wait();
                }
            });
        }

        public void WaitUntilHeld() => Assert.IsTrue(_held.Task.Wait(Patience));

        public void Release() => _released.TrySetResult();

        public void Dispose() => Release();
    }
}
