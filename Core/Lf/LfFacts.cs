using System.Globalization;

namespace Giotto.Lf;

/// <summary>What the LF compiler and the runtime must agree on.</summary>
internal static class LfFacts
{
    /// <summary>The interrupt lines. A port holds the number of its channel, or 0, and line n has the channel n + 1.</summary>
    public const int Lines = 16;

    /// <summary>The channel of <c>TIME</c>.</summary>
    public const int Time = Lines + 1;

    /// <summary>The id of the symbol <c>NOW</c> of <c>TIME</c>.</summary>
    public const int Now = 0;

    /// <summary>The id of the symbol <c>TIMEOUT</c> of <c>TIME</c>.</summary>
    public const int Timeout = 1;

    /// <summary>The bit for <c>TIME ? NOW</c> among the built-in channels that a module uses.</summary>
    public const int ReadsTime = 1 << (Time - 1);

    public const int PortSize = sizeof(int);

    /// <summary>The value of <c>12</c>, <c>0CH</c>, <c>$0c</c> or the character <c>0CX</c>, if it fits 32 bits.</summary>
    public static long? Number(string text)
    {
        var (digits, style) = text switch
        {
            ['$', .. var rest] => (rest, NumberStyles.AllowHexSpecifier),
            [.. var rest, 'H' or 'X'] => (rest, NumberStyles.AllowHexSpecifier),
            _ => (text, NumberStyles.None),
        };
        return uint.TryParse(digits, style, CultureInfo.InvariantCulture, out var value) ? value : null;
    }
}
