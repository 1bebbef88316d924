using static Giotto.Benchmarks.TailTable;

namespace Giotto.Benchmarks;

/// <summary>The tail of lateness at 1 kHz, in many short rounds.</summary>
internal static class TailBenchmark
{
    private const int Periods = 1_000;

    private static TimeSpan Length => TimeSpan.FromMicroseconds(PeriodUs * Periods);

    public static void Run(int rounds) => Compare(
        rounds,
        Periods,
        ("Giotto", () => Contestants.Giotto(PeriodUs, Periods, _ => { })),
        ("Giotto, five tasks", () => Contestants.Giotto(new Chord(Periods), PeriodUs, new() { Duration = Length })),
        ("Giotto, --cpus 0", () => Contestants.Giotto(PeriodUs, Periods, options => options.Processors.Add(0))));
}
