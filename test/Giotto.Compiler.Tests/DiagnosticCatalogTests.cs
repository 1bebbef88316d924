using System.Text.RegularExpressions;

namespace Giotto.Compiler.Tests;

[TestClass]
public sealed partial class DiagnosticCatalogTests
{
    private static readonly string[] SourceFolders = ["Core", "Compiler", "Generators", "Runtime", "Cli"];

    private static List<string> Declared =>
    [
        .. SourceFolders.SelectMany(folder => Directory.GetFiles(Repository.PathOf(folder), "*Errors.cs", SearchOption.AllDirectories))
            .Append(Repository.PathOf("Sdk", "Sdk.targets"))
            .SelectMany(path => Declaration().Matches(File.ReadAllText(path)))
            .Select(match => $"GIO{match.Groups[1].Value.PadLeft(4, '0')}")
            .Order(),
    ];

    [TestMethod]
    public void CodesAreUnique() => Lines.AreEqual(Declared.Distinct(), Declared);

    [TestMethod]
    public void TheManualListsExactlyTheCodes() =>
        Lines.AreEqual(Declared, Entry().Matches(File.ReadAllText(Repository.PathOf("docs", "diagnostics.md"))).Select(match => match.Groups[1].Value));

    [TestMethod]
    public void EveryCodeIsExpectedBySomeTest()
    {
        var tests = string.Concat(Directory.EnumerateFiles(Repository.PathOf("test"), "*.*c*", SearchOption.AllDirectories)
            .Where(path => Path.GetExtension(path) is ".cs" or ".case" or ".advice")
            .Select(File.ReadAllText));
        Assert.AreEqual("", string.Join(' ', Declared.Where(code => !tests.Contains(code, StringComparison.Ordinal))));
    }

    [GeneratedRegex(@"(?:=>\s+new\(\s*|Code=""GIO)(\d+)[,""]")]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^\| (GIO\d{4}) \|", RegexOptions.Multiline)]
    private static partial Regex Entry();
}
