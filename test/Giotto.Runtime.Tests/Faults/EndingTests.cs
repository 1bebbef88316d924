using Giotto.App;

namespace Giotto.Runtime.Tests.Faults;

[TestClass]
public sealed class EndingTests
{
    private static readonly string[] SafeThenDisposed = ["setBurner -1", "setDamper 100", "MakeSafe", "Dispose"];

    [TestMethod]
    public void ASimulationSetsTheSafeValuesOnceWhenItIsDisposed()
    {
        var book = new Logbook();
        List<string> rows = [];
        var run = Simulation.Start<Furnace>(options => rows = options.Use(book).Record());
        run.Advance(Ms(25));
        Assert.AreEqual((40, 3), (run.Module.Burner, run.Module.Lamp));
        book.Entries.Clear();
        run.Dispose();
        run.Dispose();
        Lines.AreEqual(SafeThenDisposed, book.Entries);
        Lines.AreEqual(
            ["20000,safe,Furnace.burner,-1", "20000,safe,Furnace.damper,100", "20000,safe,Furnace.lamp,0"],
            rows[^3..]);
        Assert.AreEqual((-1, 0), (run.Module.Burner, run.Module.Lamp));
    }

    [TestMethod]
    public void OnlyWhatWasHandedOverIsDisposedAndThatLast()
    {
        var book = new Logbook();
        var run = Simulation.Start<Furnace>(options => options.Use(book)
            .Use<ISafeState>(new Valve(book, "used"))
            .HandOver<IDisposable>(new Valve(book, "first"))
            .HandOver(new Valve(book, "second")));
        book.Entries.Clear();
        run.Dispose();
        Assert.AreEqual(
            "setBurner -1, setDamper 100, MakeSafe, used.MakeSafe, first.MakeSafe, second.MakeSafe, Dispose, second.Dispose, first.Dispose",
            string.Join(", ", book.Entries));
    }

    [TestMethod]
    [DataRow("--help", 0)]
    [DataRow("--nonsense", 2)]
    public void WhatWasHandedOverIsDisposedThoughNothingRuns(string flag, int exitCode)
    {
        var book = new Logbook();
        var app = new ConsoleRun(TextWriter.Null, TextWriter.Null);
        Assert.AreEqual(
            exitCode,
            app.Run([flag], [Definition<Furnace>()], options => options.HandOver(new Valve(book, "valve"))));
        Lines.AreEqual(["valve.MakeSafe", "valve.Dispose"], book.Entries);
    }

    [TestMethod]
    public void AProgramEndsItsSimulationAfterTheCurrentInstant()
    {
        var book = new Logbook();
        book.OnCall = (name, count) => (name == "setBurner" && count == 3 ? book.Control : null)?.End(4);
        using var run = Simulation.Start<Furnace>(options => options.Use(book));
        run.Advance(Ms(100));
        Assert.AreEqual((Ms(20), true, 4), (run.Now, run.Control.IsEndRequested, run.Control.ExitCode));
        Lines.AreEqual(
            ["setBurner 40", "setDamper 2", "read", "control", "log", .. SafeThenDisposed],
            book.Entries.TakeLast(9));
        Assert.IsFalse(run.AdvanceUntil(() => book.Count("read") > 3, Ms(100)));
    }

    [TestMethod]
    [DataRow("--simulate")]
    [DataRow("--priority=0")]
    public void AnAppReturnsTheFirstCodeThatItsProgramAskedFor(string flag)
    {
        var book = new Logbook();
        book.OnCall = (name, count) => (name == "control" && count >= 2 ? book.Control : null)?.End(count + 3);
        var app = new ConsoleRun(TextWriter.Null, TextWriter.Null);
        Assert.AreEqual(5, app.Run([flag], [Definition<Furnace>()], options => options.Use(book).LockMemory = false));
    }

    [TestMethod]
    public async Task ATaskThatWaitsForTheEndingIsNotStuck()
    {
        var book = new Logbook();
        book.OnCall = (name, _) => (name == "control" ? book.Control : null)?.Ending.WaitHandle.WaitOne();
        using var machine = Options(book).Start<Furnace>();
        Eventually(() => book.Count("control") == 1);
        machine.Stop();
        await machine.Completion;
        Assert.AreEqual((1, 0), (book.Count("Dispose"), machine.ExitCode));
    }

    [TestMethod]
    public async Task ASetterThatReturnsAfterItsSafeValueGetsThatAgain()
    {
        using var hardware = new ManualResetEventSlim();
        var book = Logbook.On("setBurner", 2, hardware.Wait);
        using var machine = Options(book).Start<Furnace>();
        Eventually(() => book.Count("setBurner") == 2);
        machine.Stop();
        await Task.WhenAny(machine.Completion);
        Assert.AreEqual(0, book.Count("Dispose"));
        hardware.Set();
        Eventually(() => book.Count("setBurner") == 4);
        Lines.AreEqual(
            ["setBurner 20", "setBurner -1", "setDamper 100", "MakeSafe", "setBurner -1"],
            book.Entries.SkipWhile(entry => entry != "setBurner 20"));
    }

    [TestMethod]
    public async Task ADisposeThatBlocksKeepsNeitherTheRunNorTheOthers()
    {
        using var never = new ManualResetEventSlim();
        var book = Logbook.On("Dispose", 1, never.Wait);
        var options = Options(book).HandOver(new Valve(book, "valve"));
        options.Duration = TimeSpan.Zero;
        options.DisposeTimeout = Ms(500);
        var error = await Assert.ThrowsExactlyAsync<GiottoException>(options.Run<Furnace>);
        Assert.AreEqual(
            "The run ended at logical time 0 us, but function 'Dispose' of module 'Furnace' has not returned.",
            error.Message);
        Assert.AreEqual(1, book.Count("valve.Dispose"));
        never.Set();
    }

    [TestMethod]
    public void AFaultKeepsItsPlaceBeforeThoseOfTheEnding()
    {
        var book = new Logbook
        {
            OnCall = (name, count) => _ = name == "setBurner" && count > 1 ? throw new IOException($"Call {count}.") : 0,
        };
        using var errors = new StringWriter();
        var app = new ConsoleRun(TextWriter.Null, errors);
        Assert.AreEqual(1, app.Run(["--simulate"], [Definition<Furnace>()], options => options.Use(book)));
        Assert.Contains(
            "error GIO5001: Function 'setBurner' of module 'Furnace' threw at logical time 10 ms: IOException: Call 2.",
            errors.ToString());
        Assert.Contains(
            "warning: Function 'setBurner' of module 'Furnace' threw at logical time 10 ms: IOException: Call 3.",
            errors.ToString());
        Lines.AreEqual(SafeThenDisposed, book.Entries.TakeLast(4));
    }

    private static MachineOptions Options(Logbook book) =>
        new MachineOptions { Priority = 0, LockMemory = false }.Use(book);
}
