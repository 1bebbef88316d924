namespace Giotto.Cli.Tuning.Model;

/// <summary>The two attributes that tuning may change.</summary>
/// <param name="Offset">In microseconds.</param>
/// <param name="Let">Null for a whole slot, and 0 for an update.</param>
internal readonly record struct Timing(long Offset, long? Let);
