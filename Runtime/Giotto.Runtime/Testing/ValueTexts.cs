using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using Giotto.CompilerServices;

namespace Giotto.Testing;

/// <summary>Writes values as a trace does, and compares such texts.</summary>
internal static partial class ValueTexts
{
    public static string Of(Port port)
    {
        var text = new ValueText();
        text.BeginWriting();
        port.Transfer(text);
        return text.Written.ToString();
    }

    /// <summary>Whether two values differ only in numbers, and in each by no more than a tolerance allows.</summary>
    /// <param name="stored">The one value.</param>
    /// <param name="actual">The other.</param>
    /// <param name="tolerance">The difference that a stored number allows.</param>
    public static bool AreClose(string stored, string actual, Func<double, double> tolerance)
    {
        var storedParts = Part().Matches(stored);
        var actualParts = Part().Matches(actual);
        return storedParts.Count == actualParts.Count
            && storedParts.Zip(actualParts).All(pair => ArePartsClose(pair.First.Value, pair.Second.Value, tolerance));
    }

    private static bool ArePartsClose(string stored, string actual, Func<double, double> tolerance)
    {
        var culture = CultureInfo.InvariantCulture;
        if (stored == actual)
        {
            return true;
        }

        // A double cannot tell large whole numbers apart.
        if (BigInteger.TryParse(stored, culture, out var whole) && BigInteger.TryParse(actual, culture, out var other))
        {
            return (double)BigInteger.Abs(whole - other) <= tolerance((double)whole);
        }

        return double.TryParse(stored, NumberStyles.Float, culture, out var expected)
            && double.TryParse(actual, NumberStyles.Float, culture, out var found)
            && double.IsFinite(expected)
            && Math.Abs(expected - found) <= tolerance(expected);
    }

    // A string within a value has no quote of its own.
    [GeneratedRegex("""
        "[^"]*"|[^ ={}\[\]"]+|.
        """)]
    private static partial Regex Part();
}
