using System.Text.RegularExpressions;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests;

[TestClass]
public sealed partial class ManualTests
{
    private static IEnumerable<string> Pages => Directory.GetFiles(Repository.PathOf("docs"), "*.md").Append(Repository.PathOf("README.md"));

    [TestMethod]
    public void EveryTimingFileInTheManualCompiles()
    {
        var sources = Pages.SelectMany(page => Listing().Matches(File.ReadAllText(page)))
            .Select(match => new SourceFile($"example.{match.Groups[1]}", match.Groups[2].Value)).ToList();
        Assert.IsNotEmpty(sources);
        Assert.AreEqual("", string.Join('\n', sources.SelectMany(source => Compile.Diagnostics([source]))));
    }

    [TestMethod]
    public void EveryLinkLeadsSomewhere()
    {
        static bool HasHeading(string path, string anchor) => File.ReadLines(path).Where(line => line.StartsWith('#'))
            .Any(line =>
                string.Concat(line.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-').Where(c => char.IsLetterOrDigit(c) || c == '-')) == anchor);

        var broken =
            from page in Pages
            from link in Link().Matches(File.ReadAllText(page))
            let target = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value)
            where !File.Exists(target) || (link.Groups[2].Success && !HasHeading(target, link.Groups[2].Value))
            select $"{page}: {link}";
        Assert.AreEqual("", string.Join('\n', broken));
    }

    [GeneratedRegex(@"```(tdl|xg|easm|lf)\r?\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Listing();

    [GeneratedRegex(@"\w\]\(([\w./-]*\.(?:md|svg))?(?:#([\w-]+))?\)")]
    private static partial Regex Link();
}
