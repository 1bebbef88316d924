namespace Giotto.Runtime.Tests;

public enum Drive
{
    Gentle,
    Reversed,
}

/// <summary>Notes each push with its channel, if the test has given it a list.</summary>
public sealed partial class Axis(int channel, List<string>? pushes = null)
{
    private static void Follow(double goal, double gain, Drive style, ref double force) =>
        force = gain * (style == Drive.Reversed ? -goal : goal);

    private void SetPush(double push) => pushes?.Add(FormattableString.Invariant($"{channel}:{push}"));
}
