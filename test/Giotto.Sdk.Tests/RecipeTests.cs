using System.Text.RegularExpressions;
using Giotto.Sdk.Tests.Support;

namespace Giotto.Sdk.Tests;

/// <summary>Saves the files of the manual's recipes, and runs them as their pages say.</summary>
[TestClass]
public sealed partial class RecipeTests
{
    [TestMethod]
    public void TheRecipesWithTestsPassThem()
    {
        var home = new Workspace();
        home.New("giotto-test", "-n", "Recipes", "-o", ".");
        File.Delete(home["AlarmTests.cs"]);
        string[] pages = ["pid-loop", "emergency-stop", "slow-device", "many-axes"];
        Array.ForEach(pages, page => SaveFiles(home, page));

        var tests = pages.Sum(page => Text(page).Split("[TestMethod]").Length - 1);
        Assert.Contains($"Passed: {tests,5}", home.Dotnet("test").SucceedsWithoutMistakes().Output);
    }

    [TestMethod]
    public void AFieldTraceReplays()
    {
        var home = new Workspace().App();
        SaveFiles(home, "pid-loop");
        File.Delete(home["SlideTests.cs"]);

        var results = RunCommands(home, "replay-a-fault");
        Assert.Contains("The replay equals its trace", results[1].All);
        Assert.Contains("Slide.force", File.ReadAllText(home["field.html"]));
    }

    [TestMethod]
    public void ThePumpOfAnotherNodeStartsOneLetAfterTheLevelIsLow()
    {
        var home = new Workspace().App();
        SaveFiles(home, "two-machines");
        var output = RunCommands(home, "two-machines")[0].Output;
        Assert.AreEqual("00:00:00.6000000: pump True", Lines.Of(output).First(line => line.EndsWith("True", StringComparison.Ordinal)));
    }

    [TestMethod]
    public async Task TheWebApiDrivesItsLoop()
    {
        var home = new Workspace();
        SaveFiles(home, "web-api");
        home.Dotnet("build", "Panel").SucceedsWithoutMistakes();
        using var app = Product.Start(home.Root, "dotnet", "Panel/bin/Debug/net10.0/Panel.dll", "--urls", "http://127.0.0.1:0");
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        try
        {
            var line = "";
            while (!line.Contains("Now listening on", StringComparison.Ordinal))
            {
                line = await app.StandardOutput.ReadLineAsync(patience.Token) ?? throw new AssertFailedException("The app has ended.");
            }

            _ = app.StandardOutput.ReadToEndAsync(CancellationToken.None);
            using var client = new HttpClient { BaseAddress = new Uri(line[line.IndexOf("http", StringComparison.Ordinal)..]) };
            Assert.AreEqual("0", await client.GetStringAsync("rpm", patience.Token));
            Assert.IsFalse((await client.PutAsync("rpm/3001", null, patience.Token)).IsSuccessStatusCode);
            Assert.IsTrue((await client.PutAsync("rpm/1200", null, patience.Token)).IsSuccessStatusCode);
            while (await client.GetStringAsync("rpm", patience.Token) != "1200")
            {
                await Task.Delay(50, patience.Token);
            }
        }
        finally
        {
            app.Kill(entireProcessTree: true);
        }
    }

    private static string Text(string page) =>
        File.ReadAllText(Repository.PathOf("docs", "recipes", $"{page}.md")).ReplaceLineEndings("\n");

    private static void SaveFiles(Workspace home, string page)
    {
        foreach (var file in SavedFile().Matches(Text(page)).Select(match => match.Groups))
        {
            home.Write(file["name"].Value, OurVersion().Replace(file["text"].Value, Product.Version));
        }
    }

    private static List<Result> RunCommands(Workspace home, string page) =>
    [
        .. from block in Commands().Matches(Text(page))
           from line in Lines.Of(block.Groups[1].Value)
           let words = line.Split(' ')
           select Product.Run(home.Root, words[0] == "giotto" ? Product.Tool : words[0], words[1..]).SucceedsWithoutMistakes(),
    ];

    [GeneratedRegex(@"Save this as `(?<name>[^`]+)`:\n\n```\w+\n(?<text>.*?)```", RegexOptions.Singleline)]
    private static partial Regex SavedFile();

    [GeneratedRegex(@"```sh\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Commands();

    [GeneratedRegex(@"(?<=Version="")[\d.]+")]
    private static partial Regex OurVersion();
}
