namespace Giotto.Compiler;

/// <summary>Bounds that keep the compiler quick on any input. docs/limits.md states them.</summary>
internal static class Limits
{
    public const int FileSize = 4 * 1024 * 1024;

    public const int NameLength = 200;

    public const int DiagnosticsPerFile = 100;

    /// <summary>How often a module's activities run and read a port in one period of each mode. E code grows with it.</summary>
    public const int UnrolledSize = 250_000;
}
