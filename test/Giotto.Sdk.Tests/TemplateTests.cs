using Giotto.Sdk.Tests.Support;

namespace Giotto.Sdk.Tests;

[TestClass]
public sealed class TemplateTests
{
    // What is left out concerns the user's own code: a public class in an app, and an underscore in its namespace.
    private static readonly string[] Strict = ["-warnaserror", "-p:AnalysisMode=All", "-p:GenerateDocumentationFile=true", "-p:NoWarn=CA1515%3BCA1707"];

    [TestMethod]
    public void TheTemplatesBuildTestAndRunTogether()
    {
        var home = new Workspace();
        home.New("giotto", "-o", "Car");
        home.New("giotto-lib", "-o", "Parts");
        home.New("giotto-test", "-o", "Car.Tests", "--reference", "../Car/Car.csproj");
        home.Dotnet("add", "Car", "reference", "Parts").Succeeds();
        home.New("giotto-module", "-n", "Odometer", "-o", "Car");
        home.Write("Car.Tests/CruiseTests.cs", """
            namespace Car.Tests;

            [TestClass]
            public sealed class CruiseTests
            {
                [TestMethod]
                public void ReachesItsTarget()
                {
                    using var run = Simulation.Start<Cruise>();
                    run.Advance(TimeSpan.FromSeconds(60));
                    Assert.AreEqual(Cruise.Mode.Driving, run.Module.Mode);
                    Assert.AreEqual(25, run.Module.Speed, 0.01);
                }
            }
            """);
        Assert.Contains("Passed:     6", home.Dotnet("test", "Car.Tests").SucceedsWithoutMistakes().Output);
        Assert.StartsWith("namespace Car;", File.ReadAllText(home["Car/Odometer.cs"]));

        var run = home.Dotnet("Car/bin/Debug/net10.0/Car.dll", "--for", "1s", "--trace", "run.csv").Succeeds();
        Assert.HasCount(3, Lines.Of(run.Output));
        Assert.Contains("Ran 1 s in real time: 21 instants", run.Errors);
        Assert.Contains("Odometer.count", run.Errors);
        Assert.Contains("Ramp.rise", run.Errors);
        Lines.AreEqual(
            ["1000000,safe,Cruise.throttle,0", "1000000,safe,Odometer.display,0", "1000000,safe,Ramp.drive,0"],
            File.ReadLines(home["run.csv"]).TakeLast(3));

        if (!OperatingSystem.IsWindows())
        {
            Assert.Contains("The run was paused", RunWithAPause(home));
            Assert.DoesNotContain("The run was paused", RunWithAPause(home, "--pause", "catch-up"));
        }
    }

    [TestMethod]
    [DataRow("my-app", "it's C#")]
    [DataRow("1st", "Dré日本")]
    [DataRow("a b", "my app")]
    public void AwkwardNamesBuildWithEveryWarningOn(string project, string folder)
    {
        var home = new Workspace(folder);
        home.New("giotto", "-n", project, "-o", ".");
        home.New("giotto-module", "-n", "Extra");
        home.New("giotto-xg", "-n", "Horn");
        home.New("giotto-easm", "-n", "Gauge");
        home.New("giotto-lf", "-n", "Tally");

        // No project builds in a folder with a percent sign, but a source file may lie in one.
        File.Move(home["Extra.tdl"], home.Write("50%20off;x/keep", "")["50%20off;x/Extra.tdl"]);
        home.Dotnet(["build", .. Strict]).SucceedsWithoutMistakes();
        Assert.Contains("Runs Cruise, Extra, Horn, Gauge and Tally", home.Dotnet($"bin/Debug/net10.0/{project}.dll", "--help").Succeeds().Output);
        var output = home.Dotnet($"bin/Debug/net10.0/{project}.dll", "--simulate", "--for", "1s").Succeeds().Output;
        Assert.Contains("speed", output);
        Lines.AreEqual(["reading 0", "0 presses"], Lines.Of(output).TakeLast(2));
    }

    [TestMethod]
    public void TheToolChecksCompilesAndDecodes()
    {
        var home = new Workspace().Write("A.tdl", Workspace.Counter("A")).Write("Bad.tdl", "module Bad {\n  const c = ;\n}");
        var check = Product.Run(home.Root, Product.Tool, "check", "Bad.tdl");
        Assert.AreEqual(1, check.Exit);
        Assert.StartsWith("Bad.tdl(2,13): error GIO1001", check.Output);
        Product.Run(home.Root, Product.Tool, "compile", "A.tdl", "-o", "out").Succeeds();
        Assert.StartsWith("MODULE A {", Product.Run(home.Root, Product.Tool, "decode", "out/A.ecode").Succeeds().Output);
        home.New("giotto-lf", "-n", "Tally");
        Assert.StartsWith("Verified", Product.Run(home.Root, Product.Tool, "verify", "Tally.lf").Succeeds().Output);
    }

    // Returns what the app wrote to standard error.
    private static string RunWithAPause(Workspace home, params string[] flags)
    {
        var app = Product.Start(home.Root, "dotnet", ["Car/bin/Debug/net10.0/Car.dll", "--for", "1500ms", .. flags]);

        // The first line precedes time 0.
        app.StandardOutput.ReadLine();
        app.StandardOutput.ReadLine();
        Product.Run(home.Root, "sh", "-c", $"kill -STOP {app.Id}; sleep 0.4; kill -CONT {app.Id}").Succeeds();
        return Product.Finish(app).Succeeds().Errors;
    }
}
