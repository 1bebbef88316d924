using System.Globalization;

namespace Giotto.Kernel;

/// <summary>
/// The value of a <c>skip</c> row: a reason, and a number unless it is 1. Several instances of an xGiotto task can be
/// released, or terminated, at one time. The number counts those, and so tells a replay which one is meant.
/// </summary>
internal static class SkipReason
{
    public static string Text(string reason, int number) =>
        number == 1 ? reason : string.Create(CultureInfo.InvariantCulture, $"{reason} {number}");

    public static (string Reason, int Number) Parse(string text) =>
        text.Split(' ') is [var reason, var digits]
        && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? (reason, number)
            : (text, 1);
}
