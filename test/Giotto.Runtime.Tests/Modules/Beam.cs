using System.Numerics;

namespace Giotto.Runtime.Tests;

public readonly record struct Spot(bool IsLit, Vector2 Place, DayOfWeek Day);

public static partial class Beam
{
    private static bool IsNever() => false;

    private static void Aim(int seen, ref int count, ref string label, ref Spot spot)
    {
        count++;
        label = "steady";
        spot = new Spot(count % 2 == 0, new Vector2(count, seen), (DayOfWeek)(count % 7));
    }
}

public static partial class Reflector
{
    private static void Reflect(int count, ref int seen) => seen = count;
}
