namespace Giotto.Runtime.Tests.Faults;

/// <summary>
/// One thing goes wrong at a random call of a real-time run, which must end in the four steps all the same.
/// </summary>
[TestClass]
public sealed class RandomEndingTests
{
    private static readonly string[] Functions = ["read", "isHot", "setBurner", "setDamper", "control"];

    private enum Mishap
    {
        Throw,
        Block,
        Stall,
        Stop,
        End,
    }

    [TestMethod]
    public async Task TheFourStepsHappenOnceAndInOrder()
    {
        // The rounds spend their time waiting for time limits, so several run at once.
        foreach (var seeds in Enumerable.Range(1, Mutations.Rounds(40)).Chunk(10))
        {
            await Task.WhenAll(seeds.Select(seed => Task.Factory.StartNew(
                () => Check(seed), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
        }
    }

    private static void Check(int seed)
    {
        var random = new Random(seed);
        var mishap = (Mishap)(seed % 5);
        var function = Functions[random.Next(Functions.Length)];
        var call = random.Next(2, 5);
        var scheduling = random.Next(3) == 0 ? SchedulingPolicy.Inline : SchedulingPolicy.DeadlineMonotonic;
        var safeSetterThrows = random.Next(3) == 0;
        var story = $"Seed {seed}: {mishap} in call {call} of '{function}' under {scheduling}";

        using var folder = new TempFolder();
        var hardware = new TaskCompletionSource();
        var hasHappened = false;
        var book = new Logbook();
        var options = new MachineOptions { Priority = 0, LockMemory = false, Scheduling = scheduling }.Use(book);
        options.TraceFile = folder["t.csv"];
        options.MaxStall = mishap == Mishap.Stall ? TimeSpan.FromSeconds(2) : null;
        using var machine = new EMachine([Definition<Furnace>()], options);
        book.OnCall = (name, count) =>
        {
            if (safeSetterThrows && name == "setBurner" && book.Entries.Contains("setBurner -1"))
            {
                throw new IOException("The relay does not answer.");
            }

            if (name == function && count == call)
            {
                hasHappened = true;
                Cause(mishap, machine, book, hardware.Task);
            }
        };
        machine.Start();
        if (mishap == Mishap.Block)
        {
            Eventually(() => Volatile.Read(ref hasHappened));
            machine.Stop();
        }

        Eventually(() => machine.Completion.IsCompleted);
        var entries = book.Entries.ToList();
        hardware.SetResult();

        var isStuck = mishap is Mishap.Block or Mishap.Stall;
        var ending = entries.SkipWhile(entry => entry != "setBurner -1").Where(entry => entry is not ("control" or "log"));
        Lines.AreEqual(["setBurner -1", "setDamper 100", "MakeSafe", .. isStuck ? [] : new[] { "Dispose" }], ending, story);
        Assert.IsTrue(isStuck || entries[^1] == "Dispose", story);

        var rows = File.ReadLines(folder["t.csv"]).Skip(1).Select(row => row.Split(',')).ToList();
        var safeRows = rows.SkipWhile(row => row[1] != "safe").Select(row => $"{row[1]} {row[2]} {row[3]}");
        string[] safeValues = ["safe Furnace.burner -1", "safe Furnace.damper 100", "safe Furnace.lamp 0"];
        Lines.AreEqual(safeValues[(safeSetterThrows ? 1 : 0)..], safeRows, story);
        Assert.AreEqual(rows.Max(row => long.Parse(row[0], null)), long.Parse(rows[^1][0], null), story);

        var code = mishap switch
        {
            Mishap.Throw => "GIO5001",
            Mishap.Stall => "GIO5014",
            _ => safeSetterThrows ? "GIO5001" : isStuck ? "GIO5004" : null,
        };
        Assert.AreEqual(code, (machine.Completion.Exception?.InnerException as GiottoException)?.Code, story);
        Assert.AreEqual(mishap == Mishap.End ? 7 : code is null ? 0 : 1, machine.ExitCode, story);
    }

    private static void Cause(Mishap mishap, EMachine machine, Logbook book, Task hardware)
    {
        switch (mishap)
        {
            case Mishap.Throw:
                throw new InvalidOperationException("The probe is broken.");
            case Mishap.Stop:
                new Thread(machine.Stop).Start();
                break;
            case Mishap.End:
                book.Control.End(7);
                break;
            default:
                hardware.Wait();
                break;
        }
    }
}
