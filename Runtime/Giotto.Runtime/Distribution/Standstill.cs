using System.Globalization;

namespace Giotto.Distribution;

/// <summary>What a running node says of itself while it is in an instant and waits for no other node.</summary>
/// <param name="Time">Its logical time.</param>
/// <param name="Duration">For how many microseconds it has been so.</param>
internal readonly record struct Standstill(long Time, long Duration)
{
    /// <summary>Null if the status tells of none.</summary>
    public static Standstill? Of(Status? status) =>
        status is { State: NodeState.Running }
        && status.Text.Split(' ') is [var first, var second]
        && long.TryParse(first, CultureInfo.InvariantCulture, out var time)
        && long.TryParse(second, CultureInfo.InvariantCulture, out var duration)
            ? new Standstill(time, duration)
            : null;

    /// <summary>The text of a status.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Time} {Duration}");
}
