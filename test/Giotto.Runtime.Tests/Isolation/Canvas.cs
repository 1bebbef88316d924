using System.Runtime.CompilerServices;

namespace Giotto.Runtime.Tests;

[InlineArray(Pixels)]
public struct Canvas
{
    public const int Pixels = 100_000;

    private byte _first;
}
