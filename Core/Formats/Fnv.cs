namespace Giotto.ECode;

internal static class Fnv
{
    /// <summary>FNV-1a, which is the same on every platform and in every process.</summary>
    public static int Checksum(byte[] bytes)
    {
        var hash = 2166136261;
        foreach (var item in bytes)
        {
            hash = unchecked((hash ^ item) * 16777619);
        }

        return unchecked((int)hash);
    }
}
