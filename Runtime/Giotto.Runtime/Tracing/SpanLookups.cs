using System.Diagnostics.CodeAnalysis;

namespace Giotto.Tracing;

/// <summary>Looks up a name that is part of a row. Only .NET 8 has to make a string of it.</summary>
internal static class SpanLookups
{
#if NET9_0_OR_GREATER
    public static bool TryFind<T>(
        this Dictionary<string, T> map, ReadOnlySpan<char> name, [MaybeNullWhen(false)] out T value) =>
        map.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out value);

    public static bool Has(this HashSet<string> set, ReadOnlySpan<char> name) =>
        set.GetAlternateLookup<ReadOnlySpan<char>>().Contains(name);
#else
    public static bool TryFind<T>(
        this Dictionary<string, T> map, ReadOnlySpan<char> name, [MaybeNullWhen(false)] out T value) =>
        map.TryGetValue(name.ToString(), out value);

    public static bool Has(this HashSet<string> set, ReadOnlySpan<char> name) =>
        set.Count > 0 && set.Contains(name.ToString());
#endif

    public static bool Has<T>(this Dictionary<string, T> map, ReadOnlySpan<char> name) => map.TryFind(name, out _);
}
