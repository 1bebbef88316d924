namespace Giotto.Runtime.Tests.Faults;

/// <summary>The rig has an instant every 10 ms.</summary>
[TestClass]
public sealed class StallTests
{
    private readonly VirtualClock _clock = new();

    [TestMethod]
    [DataRow("read")]
    [DataRow("write")]
    [DataRow("isHigh")]
    public async Task AFunctionThatBlocksIsNamedWhileItDoes(string function)
    {
        var hardware = new TaskCompletionSource();
        using var machine = EMachine.Start<Rig>(
            options => options.Use(Script.On(function, 2, hardware.Task.Wait)).LockMemory = false);
        var cause = $": function '{function}' of module 'Rig' has not returned.";
        Eventually(() => machine.Warnings.Any(warning => warning.EndsWith(cause, StringComparison.Ordinal)));
        hardware.SetResult();
        var summary = $"Held up by function '{function}' of module 'Rig'";
        Eventually(() => machine.GetStatistics().ToString().Contains(summary, StringComparison.Ordinal));
        machine.Stop();
        await machine.Completion;
    }

    [TestMethod]
    [DataRow(15, 0)]
    [DataRow(8, 3)]
    public async Task AGetterThatMakesATaskLateGetsTheBlame(int getter, int task)
    {
        var script = new Script
        {
            OnCall = (name, count) => _clock.Compute(count > 3 ? 0 : name == "read" ? getter : name == "fast" ? task : 0),
        };
        var machine = await _clock.Options(script, 90).Run<Rig>();
        Assert.AreEqual(
            $"The machine is held up by function 'read' of module 'Rig', which took {getter} ms. Every module waits for it.",
            machine.Warnings.Single());
        Assert.EndsWith(
            $"Held up by function 'read' of module 'Rig' in 3 instants, for up to {getter}.00 ms.",
            machine.GetStatistics().ToString());
    }

    [TestMethod]
    [DataRow(8, 0)]
    [DataRow(2, 12)]
    public async Task AGetterIsNotBlamedIfNothingIsLateOrTheTaskIsTooSlowByItself(int getter, int task)
    {
        var script =
            new Script { OnCall = (name, _) => _clock.Compute(name == "read" ? getter : name == "fast" ? task : 0) };
        var options = _clock.Options(script, 50);
        options.OverrunPolicy = OverrunPolicy.Skip;
        Assert.DoesNotContain("Held up", (await options.Run<Rig>()).GetStatistics().ToString());
    }

    [TestMethod]
    public async Task TheErrorOfALateTaskNamesTheGetterBeforeIt()
    {
        var options = _clock.Options(Script.On("read", 2, () => _clock.Compute(15)), 90);
        options.OverrunPolicy = OverrunPolicy.Stop;
        var error = await Assert.ThrowsExactlyAsync<GiottoException>(options.Run<Rig>);
        Assert.EndsWith("It started late, since function 'read' of module 'Rig' took 15 ms.", error.Message);
    }

    [TestMethod]
    [DataRow(PausePolicy.CatchUp, "10 20 2020 2020 2020", 0)]
    [DataRow(PausePolicy.Shift, "10 20 2030 2040 2050", 2000)]
    public async Task AfterAPauseTheRunCatchesUpOrKeepsItsPace(PausePolicy policy, string writes, int paused)
    {
        List<long> times = [];
        var script = new Script
        {
            OnCall = (name, count) =>
            {
                times.AddRange(name == "write" ? [_clock.Now / 1_000_000] : []);
                _clock.Compute(name == "write" && count == 3 ? 2_000 : 0);
            },
        };
        var options = _clock.Options(script, 50);
        options.PausePolicy = policy;
        var machine = await options.Run<Rig>();
        Assert.AreEqual(writes, string.Join(' ', times.Skip(1).Select(time => time - 1)));
        Assert.AreEqual(Ms(paused), machine.GetStatistics().PausedTime);
        Assert.AreEqual(
            paused > 0,
            machine.Warnings.Any(warning => warning.StartsWith("The run was paused for 2 s.", StringComparison.Ordinal)));
    }

    [TestMethod]
    [DataRow(400, null)]
    [DataRow(600, "GIO5014")]
    public async Task APauseAboveTheLimitEndsTheRun(int pause, string? code)
    {
        var script = Script.On("write", 3, () => _clock.Compute(pause));
        var options = _clock.Options(script, 90);
        options.MaxStall = Ms(500);
        using var machine = options.Start<Rig>();
        await Task.WhenAny(machine.Completion);
        Assert.AreEqual(code, (machine.Completion.Exception?.InnerException as GiottoException)?.Code);
        Assert.AreEqual(code is null ? 10 : 3, script.Calls("write"));
    }

    [TestMethod]
    public void ASimulationNamesTheTaskThatNeverReturns()
    {
        var hardware = new TaskCompletionSource();
        using var errors = new StringWriter();
        var exitCode = new App.ConsoleRun(TextWriter.Null, errors).Run(
            ["--simulate", "--max-stall", "1s"], [Definition<Rig>()], options => options.Use(Script.On("slow", 2, hardware.Task.Wait)));
        hardware.SetResult();
        Assert.AreEqual(1, exitCode);
        Assert.Contains(
            "GIO5014: Logical time stood still at 100 ms for longer than the limit of 1 s: function 'slow' of module 'Rig'",
            errors.ToString());
    }
}
