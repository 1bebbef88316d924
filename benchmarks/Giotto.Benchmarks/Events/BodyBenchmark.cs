using System.Runtime.CompilerServices;

namespace Giotto.Benchmarks;

/// <summary>The C# that the generator makes of task bodies, beside the same written by hand on the same structs.</summary>
internal static class BodyBenchmark
{
    private const int Calls = 500;

    public static void Run(int rounds)
    {
        var random = new Random(1);
        var (a, given) = (default(Bodies.Matrix), new Bodies.List([.. Enumerable.Range(0, Bodies.List.Length).Select(_ => random.Next())]));
        foreach (ref var row in a)
        {
            row = new Bodies.Row([.. Enumerable.Range(0, Bodies.Row.Length).Select(_ => random.NextSingle())]);
        }

        Console.WriteLine("\n| Task | Generated, us | By hand, us | Ratio |\n|---|---|---|---|");
        Compare<Bodies.Matrix>("16 × 16 matrix product", rounds, (ref c) => Bodies.Multiply(a, a, ref c), (ref c) => Multiply(a, a, ref c));
        Compare<Bodies.List>("insertion sort of 256", rounds, (ref c) => Bodies.Sort(given, 256, ref c), (ref c) => Sort(given, 256, ref c));
        Compare<int>("hash of 10,000", rounds, (ref h) => Bodies.Hash(10_000, ref h), (ref h) => Hash(10_000, ref h));
    }

    private delegate void Body<T>(ref T result);

    private static void Compare<T>(string name, int rounds, params Body<T>[] bodies)
        where T : struct, IEquatable<T>
    {
        var results = new T[bodies.Length];
        double Time(Body<T> body, int index) => Statistics.Measure(() =>
        {
            for (var call = 0; call < Calls; call++)
            {
                body(ref results[index]);
            }
        }).Nanoseconds / Calls / 1_000;

        var times = Enumerable.Range(0, 5 * rounds).Select(_ => bodies.Select(Time).ToList()).ToList();
        if (!results[0].Equals(results[1]))
        {
            throw new InvalidOperationException($"The two versions of '{name}' computed different values.");
        }

        double Median(Func<List<double>, double> pick) => Statistics.Median(times.Select(pick));
        Console.WriteLine($"| {name} | {Median(pair => pair[0]):0.00} | {Median(pair => pair[1]):0.00} | {Median(pair => pair[0] / pair[1]):0.00} |");
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Multiply(in Bodies.Matrix a, in Bodies.Matrix b, ref Bodies.Matrix c)
    {
        for (var i = 0; i < 16; i++)
        {
            for (var j = 0; j < 16; j++)
            {
                var sum = 0f;
                for (var k = 0; k < 16; k++)
                {
                    sum += a[i][k] * b[k][j];
                }

                c[i][j] = sum;
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Sort(in Bodies.List given, int n, ref Bodies.List sorted)
    {
        for (var i = 0; i < n; i++)
        {
            var (item, j) = (given[i], i);
            for (; j > 0 && sorted[j - 1] > item; j--)
            {
                sorted[j] = sorted[j - 1];
            }

            sorted[j] = item;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Hash(int n, ref int h)
    {
        for (var i = 0; i < n; i++)
        {
            h = (h * 31) + i;
        }
    }
}
