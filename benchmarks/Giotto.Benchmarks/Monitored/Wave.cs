namespace Giotto.Benchmarks;

internal sealed partial class Wave
{
    private static void Swing(double hertz, ref double height, ref double phase)
    {
        phase += Math.Tau * hertz / 1_000;
        height = Math.Sin(phase);
    }
}
