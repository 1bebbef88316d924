namespace Giotto.Benchmarks;

internal static class Work
{
    public static void AddOne(int input, ref int output) => output = input + 1;
}
