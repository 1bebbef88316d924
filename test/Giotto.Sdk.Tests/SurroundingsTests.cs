using Giotto.Sdk.Tests.Support;

namespace Giotto.Sdk.Tests;

/// <summary>What must not show in a build: the user's culture, and how the files were saved.</summary>
[TestClass]
public sealed class SurroundingsTests
{
    private const string Properties = "<RootNamespace>App</RootNamespace><EmitCompilerGeneratedFiles>true</EmitCompilerGeneratedFiles>";

    [TestMethod]
    public void EveryCultureAndEveryFormOfFileGivesTheSameProgram()
    {
        var home = new Workspace().App(properties: Properties);
        var (glue, results) = Build(home, "en_US", "plain");
        Assert.Contains("counter.event,°C–€", results);
        Assert.Contains("-15°C", results);
        Assert.AreEqual((glue, results), Build(home, "fi_FI", "utf-16 big-endian"));
        Assert.AreEqual((glue, results), Build(home, "de_DE", "utf-16 unmarked"));
        Assert.AreEqual((glue, results), Build(home, "tr_TR", "mark"));

        // The glue of LF carries its source, white space included.
        Assert.AreEqual(results, Build(home, null, "windows-1252").Results);
        Assert.AreEqual(results, Build(home, null, "cr").Results);
    }

    private static (string Glue, string Results) Build(Workspace home, string? culture, string form)
    {
        foreach (var (name, text) in FourLanguages.Sources)
        {
            File.WriteAllBytes(home[name], SavedForms.Save(text, form));
        }

        // A compiler server would keep the culture that it started in.
        home.Variables["LC_ALL"] = $"{culture ?? "en_US"}.UTF-8";
        home.Dotnet("build", "-warnaserror", $"-p:UseSharedCompilation={culture is null or "en_US"}").Succeeds();
        home.Write("in.csv", "time_us,kind,name,value\n1000,SENSOR,counter.in,-2.5\n");
        var output = home.Dotnet("bin/Debug/net10.0/App.dll", "--simulate", "--for", "2.5ms", "--inputs", "in.csv", "--trace", "trace.csv").Succeeds().All;
        IEnumerable<string> Files(string folder, string pattern) =>
            Directory.GetFiles(home[folder], pattern, SearchOption.AllDirectories).Order(StringComparer.Ordinal);
        return (
            string.Concat(Files("obj/Debug/net10.0/generated", "*.g.cs").Select(File.ReadAllText)),
            output + File.ReadAllText(home["trace.csv"]) + string.Concat(Files("obj", "*.ecode").Select(path => Convert.ToHexString(File.ReadAllBytes(path)))));
    }
}
