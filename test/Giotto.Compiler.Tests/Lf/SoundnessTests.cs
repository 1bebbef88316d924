using static Giotto.Compiler.Tests.Lf.Programs;

namespace Giotto.Compiler.Tests.Lf;

/// <summary>Holds the checker's verdicts against runs of the real scheduler.</summary>
[TestClass]
public sealed class SoundnessTests
{
    private const int Runs = 4;

    [TestMethod]
    [DataRow(Risk.WholeRecord)]
    [DataRow(Risk.Elapsed)]
    [DataRow(Risk.Overlap)]
    [DataRow(Risk.Ring)]
    public void NoProgramThatTrapsOrSticksInARunIsVerified(Risk risk)
    {
        var random = new Random(21);
        var generator = new DriverPrograms(risk, random);
        var programs = Enumerable.Range(0, Mutations.Rounds(20))
            .Select(index => generator.Generate($"D{index}"))
            .ToList();
        var verified = 0;
        var caught = 0;
        foreach (var (module, (source, isLate)) in Load(programs.Select(program => program.Source)).Zip(programs))
        {
            var start = isLate ? DriverPrograms.Late : 0;
            var failure = Enumerable.Range(0, Runs)
                .Select(_ => RunAtRandom(module, start, random))
                .FirstOrDefault(printed => printed != "done");
            var result = Verify([module], options => options.MaxStates = 10_000);
            if (result.Verdict == CheckVerdict.Verified)
            {
                Assert.IsNull(failure, $"A run has printed '{failure}'.\n{source}");
                verified++;
            }

            caught += failure is not null && result.Schedule is not null ? 1 : 0;
        }

        // A checker that passes nothing, or is never sure, would be sound too.
        Assert.IsGreaterThanOrEqualTo(3, verified);
        Assert.IsGreaterThanOrEqualTo(3, caught);
    }

    private static string RunAtRandom(ModuleDefinition module, long start, Random random)
    {
        // Interrupts also come between two ticks.
        var times = Enumerable.Range(0, 2).Select(_ => start + (random.Next(400) / 4m)).Order();
        var interrupts = times.Select((time, index) => FormattableString.Invariant($"{time}:SYSTEM.Int{2 - index}"));
        var device = new Device();
        byte InRange() => (byte)random.Next(DriverPrograms.MostByte + 1);
        device.Write(42, [InRange(), InRange()]);
        return RunFor(TimeSpan.FromMilliseconds(start + 200), [module], string.Join(' ', interrupts), device);
    }
}
