namespace Giotto.Runtime.Tests;

public sealed partial class Winch
{
    private static void Wind(ref int shown, ref int turns) => shown = ++turns;

    private static void Sweep(ref int passes) => passes++;
}

public sealed partial class Drum
{
    private static void Turn(ref int count) => count++;
}

public sealed partial class Crane;

public sealed partial class Quay;
