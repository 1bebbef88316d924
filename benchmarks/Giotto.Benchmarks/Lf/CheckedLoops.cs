using System.Runtime.CompilerServices;

namespace Giotto.Benchmarks;

/// <summary>Loops.lf as one would write it in checked C#.</summary>
#pragma warning disable CS1717, CA2245, IDE0059 // The assignments that do nothing are those of the loops.
internal static class CheckedLoops
{
    private const int Rounds = 200_000_000;
    private const int Slots = 32;

    public static IReadOnlyList<Func<int>> All { get; } = [Bare, Dead, Branch, Nested, Records];

    private static int Bare()
    {
        var n = 0;
        while (n < Rounds)
        {
            n = checked(n + 1);
        }

        return n;
    }

    private static int Dead()
    {
        var n = 0;
        while (n < Rounds)
        {
            n = checked(n + 1);
            n = n = n = n = n = n = n = n = n = n = n;
        }

        return n;
    }

    private static int Branch()
    {
        var n = 0;
        while (n < Rounds)
        {
            n = checked(n + 1);
            if (n > Rounds / 2)
            {
                n = n;
            }
        }

        return n;
    }

    private static int Nested()
    {
        var n = 0;
        while (n < Rounds)
        {
            n = checked(n + 1);
            if (n > Rounds / 2)
            {
                n = n;
                if (n == 5)
                {
                    n = checked(n - n + n);
                    if (n == 10)
                    {
                        n = n;
                    }
                }
            }
        }

        return n;
    }

    private static int Records()
    {
        var (n, table) = (0, new Entry[Slots]);
        while (n < Rounds / 40)
        {
            table[n % Slots].Name = default;
            "Boiler two"u8.CopyTo(table[n % Slots].Name);
            table[n % Slots].Payload = default;
            "Ready"u8.CopyTo(table[n % Slots].Payload);
            table[n % Slots].Number = n < 1000 ? checked((n * 5 / 100) + (15000 * n)) : checked(n * 5 / 100);
            n = checked(n + 1);
        }

        return table[3].Number;
    }

    private record struct Entry
    {
        public Name Name;
        public Payload Payload;
        public int Number;
    }

    [InlineArray(32)]
    private struct Name
    {
        private byte _first;
    }

    [InlineArray(1024)]
    private struct Payload
    {
        private byte _first;
    }
}
