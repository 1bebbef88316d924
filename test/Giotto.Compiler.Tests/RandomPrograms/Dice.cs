namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>What a program may use beyond the language of the report.</summary>
internal enum Feature
{
    SharedSensors,
    Values,
    Types,
    Expressions,
    JoinedPorts,
    TaskTime,
    SafeValues,
    Windows,
    UnevenSlots,
    LongModes,
    Aborts,
    SwitchAssignments,
    Background,
    Parameters,
    Templates,
}

/// <summary>
/// The seeded choices for one program. Each program has only some features, because a compiler may take a simpler
/// path when one is absent.
/// </summary>
internal sealed class Dice
{
    private readonly Random _random;
    private readonly HashSet<Feature> _features;

    public Dice(int seed)
    {
        _random = new Random(seed);
        var share = (seed % 4) switch { 0 => 0, 1 => 35, 2 => 65, _ => 90 };
        _features = [.. Enum.GetValues<Feature>().Where(item => Chance(item == Feature.SharedSensors ? 50 : share))];
    }

    public bool Has(Feature feature) => _features.Contains(feature);

    public bool Chance(int percent) => _random.Next(100) < percent;

    public bool Chance(Feature feature, int percent) => Has(feature) && Chance(percent);

    public int Between(int least, int most) => _random.Next(least, most + 1);

    public int Salt() => Between(1, 999_999_999);

    public T Pick<T>(params IReadOnlyList<T> items) => items[_random.Next(items.Count)];

    public List<T> Some<T>(int least, int most, Func<int, T> create) =>
        [.. Enumerable.Range(0, Between(least, most)).Select(create)];

    public List<T> Shuffle<T>(IEnumerable<T> items) => [.. items.OrderBy(_ => _random.Next())];

    public List<T> Subset<T>(IEnumerable<T> items, int percent = 75) => Shuffle(items.Where(_ => Chance(percent)));

    public Kind AnyKind() => Chance(Feature.Types, 50) ? Pick(Kind.Truth, Kind.Gear, Kind.Real) : Kind.Whole;

    public int Number(Kind kind) => Functions.Narrow(kind, _random.Next(9973));
}
