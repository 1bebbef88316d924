namespace Giotto.Compiler;

/// <summary>The runtime's scheduling policies, by the same names.</summary>
internal enum Policy
{
    DeadlineMonotonic,
    NonPreemptiveEdf,
    Inline,
}
