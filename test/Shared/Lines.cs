namespace Giotto.Tests;

internal static class Lines
{
    public static string[] Of(string text) => text.ReplaceLineEndings("\n").TrimEnd('\n').Split('\n');

    /// <summary>Fails with the first line that differs and the lines before it.</summary>
    public static void AreEqual(IEnumerable<string> expected, IEnumerable<string> actual, string context = "")
    {
        var (wanted, found) = (expected.ToList(), actual.ToList());
        var same = wanted.Zip(found).TakeWhile(pair => pair.First == pair.Second).Count();
        Assert.AreEqual(
            wanted.ElementAtOrDefault(same) ?? "(the end)",
            found.ElementAtOrDefault(same) ?? "(the end)",
            $"Line {same + 1}, after:\n{string.Join('\n', found.Take(same).TakeLast(8))}\n{context}");
    }

    public static void AreEqual(string expected, IEnumerable<string> actual) => AreEqual(Of(expected), actual);
}
