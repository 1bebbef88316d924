namespace Giotto.App;

/// <summary>What a record in the ring of measurements holds. Each has a time in nanoseconds, and a task or none.</summary>
internal enum Measurement
{
    Instant,
    Run,
    AboveWcet,
    Overrun,
}
