namespace Giotto.Tdl;

/// <summary>The bounds on TDL programs that the build and the loader both check. docs/reference/limits.md states them.</summary>
internal static class TdlLimits
{
    public const int LongestTimeInHours = 10_000;

    /// <summary>In microseconds.</summary>
    public const long LongestTime = LongestTimeInHours * 3_600_000_000L;

    /// <summary>Of a whole program, with the instances inside others.</summary>
    public const int Instances = 10_000;

    public const int InstanceDepth = 16;

    public const int GuardDepth = 256;

    /// <summary>How many times of a module's switches are compared with its windows.</summary>
    public const int SwitchChecks = 10_000_000;
}
