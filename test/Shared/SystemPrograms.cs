namespace Giotto.Tests;

internal static class SystemPrograms
{
    /// <summary>A program's path, or null if it is not installed. Debian puts servers where only root's path leads.</summary>
    public static string? Find(string name) => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Append("/usr/sbin")
        .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? $"{name}.exe" : name)).FirstOrDefault(File.Exists);
}
