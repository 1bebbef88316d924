using Works;

namespace App;

public readonly record struct Reach(int Height, string Side);

public partial class Winch(Bench bench)
{
    private static bool IsFar(Reach seen) => seen.Height > 15;

    private static void Tell(long halts, ref string status) => status = $"halted {halts} times";

    private void Plan(in Reach seen, int most, ref int speed)
    {
        speed = Math.Min(most, seen.Height);
        bench.Compute(2.5);
    }

    private Reach Measure() => new(bench.Read("reach"), "left");

    private bool IsPowered() => bench.Read("power") > 5;

    private void Beep() => bench.Log($"beep");

    private void Drive(int motor) => bench.Log($"motor {motor}");

    private void Report(string status) => bench.Log($"status {status}");
}
