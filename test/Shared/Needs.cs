namespace Giotto.Tests;

internal static class Needs
{
    /// <summary>A program's path. Without it the test is inconclusive, or fails in CI.</summary>
    public static string Program(string name, string package)
    {
        var (path, remedy) = (SystemPrograms.Find(name), $"This test needs {name}. On Debian: sudo apt-get install {package}");
        Assert.IsFalse(path is null && Environment.GetEnvironmentVariable("CI") == "true", remedy);
        return path ?? throw new AssertInconclusiveException(remedy);
    }
}
