using System.Text.RegularExpressions;
using Giotto.Sdk.Tests.Support;

namespace Giotto.Sdk.Tests;

[TestClass]
public sealed partial class TutorialTests
{
    /// <summary>Runs each command of the tutorial and saves each file, in order.</summary>
    [TestMethod]
    public void TheTutorialWorksAsWritten()
    {
        var (home, last) = (new Workspace(), "");
        foreach (var block in Block()
            .Matches(File.ReadAllText(Repository.PathOf("docs", "tutorial.md")).ReplaceLineEndings("\n")).Select(match => match.Groups))
        {
            if (block["file"].Success)
            {
                home.Write(block["file"].Value, block["text"].Value);
                continue;
            }

            foreach (var words in Lines.Of(block["text"].Value).Select(line => line.Split(' ')))
            {
                switch (words)
                {
                    case ["rm", .. var files]:
                        Array.ForEach(files, file => File.Delete(home[file]));
                        break;
                    case ["dotnet", "new", .. var rest]:
                        home.New(rest);
                        break;
                    default:
                        last = Product.Run(home.Root, words[0], words[1..]).SucceedsWithoutMistakes().Output;
                        break;
                }
            }
        }

        Assert.Contains("Passed:     9", last);
        Assert.Contains("mode,Tank,closing", File.ReadAllText(home["replay.csv"]));
        Assert.EndsWith(",safe,Tank.valve,0", File.ReadLines(home["real.csv"]).Last());
        Lines.AreEqual(File.ReadLines(home["real.csv"]).Where(row => row.Split(',')[1] is not ("overrun" or "execution")), File.ReadLines(home["replay.csv"]));
    }

    [GeneratedRegex(@"(Save this as `(?<file>[^`]+)`:\n\n)?```\w+\n(?<text>.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();
}
