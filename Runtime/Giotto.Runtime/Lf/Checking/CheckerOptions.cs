namespace Giotto;

/// <summary>The settings of a search. One that reaches a limit is <see cref="CheckVerdict.Incomplete"/>.</summary>
public sealed class CheckerOptions
{
    /// <summary>The most states to store.</summary>
    public int MaxStates { get; set => field = Math.Clamp(value, 0, 500_000_000); } = 500_000_000;

    /// <summary>The most bytes to store them in. The default is 1 GiB.</summary>
    public long MaxMemory { get; set => field = Math.Clamp(value, 0, 16L << 30); } = 1 << 30;

    /// <summary>The longest time to search for, or null for no limit.</summary>
    public TimeSpan? MaxTime { get; set; }

    /// <summary>
    /// The values of inputs, each as in <c>Uart.rx.Byte = 0..3, 255</c> or <c>3F8H = 0, 1</c>.
    /// They replace those that the source declares.
    /// </summary>
    public IList<string> Ranges { get; } = [];

    /// <summary>
    /// A <see cref="CheckResult.Schedule"/> to run again, in place of a search.
    /// A debugger stops in the LF source on the way.
    /// </summary>
    public string? Replay { get; set; }

    /// <summary>Told about once a second how far the search is.</summary>
    public Action<string>? Progress { get; set; }

    internal bool Reduces { get; set; } = true;
}
