using System.Text.RegularExpressions;
using Giotto.Sdk.Tests.Support;

namespace Giotto.Sdk.Tests;

// Installing stops the build servers, which the other tests share.
[TestClass]
[DoNotParallelize]
public sealed partial class InstallTests
{
    [TestMethod]
    public void TheReadmesCommandsWorkAndAgainWithoutAStaleCache()
    {
        var section = File.ReadAllText(Repository.PathOf("README.md")).Split("\n## ").Single(part => part.StartsWith("Use it", StringComparison.Ordinal));
        var blocks = Block().Matches(section)
            .Select(block => Lines.Of(block.Groups[1].Value).Select(line => line.Split('#')[0].Trim().Split(' ')[1..])).ToList();
        var user = Product.NewFolder("it's my home");
        var (variables, feed) = (PrivateHome.Variables(user), Directory.CreateDirectory(Path.Combine(user, "feed")).FullName);

        // Outside the tests' folder, whose nuget.config lists the packages already.
        using var outside = new TempFolder();
        Result Run(string folder, string program, params string[] args) => Product.Run(folder, variables, program, args);
        Result Install(params string[] more) =>
            Run(Repository.Root, "dotnet", [.. blocks[0].Single(), .. Product.BuildProperties, $"-p:PackageOutputPath={feed}", .. more]).Succeeds();

        Install();
        Assert.Contains("speed", blocks[1].Select(command => Run(outside.Root, "dotnet", command).Succeeds()).ToList()[^1].Output);

        // As if everything installed had come from an earlier state of the checkout.
        string[] parts = ["Sdk.targets", "Giotto.Runtime.dll", "Giotto.Cli.dll", "Giotto.Templates.*.nupkg"];
        foreach (var part in parts)
        {
            var copies = Directory.GetFiles(user, part, SearchOption.AllDirectories).Where(path => !path.StartsWith(feed, StringComparison.Ordinal)).ToList();
            Assert.IsNotEmpty(copies, part);
            copies.ForEach(path => File.WriteAllText(path, "stale"));
        }

        Install();
        var tool = Path.Combine(user, ".dotnet", "tools", "giotto");
        Run(outside["Car"], "dotnet", "new", "giotto-module", "-n", "Extra").Succeeds();
        Run(outside["Car"], tool, "check", "Cruise.tdl", "Extra.tdl").Succeeds();
        Assert.Contains("Runs Cruise and Extra", Run(outside["Car"], "dotnet", "run", "--", "--help").Succeeds().Output);

        Install("-t:Uninstall");
        Assert.IsFalse(File.Exists(tool));
        Assert.DoesNotContain(feed, Run(outside.Root, "dotnet", "nuget", "list", "source").Succeeds().Output);
    }

    [GeneratedRegex("```sh\r?\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();
}
