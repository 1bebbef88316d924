using System.Collections.Immutable;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Giotto.Runtime.Tests;

[InlineArray(3)]
public struct Triple
{
    private short _first;
}

public readonly struct Captured(int secret)
{
    public int Secret => secret;
}

/// <summary>One of each thing that an opaque type may hold.</summary>
public readonly record struct Parcel(
    string? Label, char Grade, DayOfWeek Day, decimal Price, int? Count, Vector2 Place,
        (bool, Captured Inner) Pair, Triple Sizes, ImmutableArray<string> Tags, TimeSpan Age);
