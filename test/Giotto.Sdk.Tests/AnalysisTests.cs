using System.Text.RegularExpressions;
using Giotto.Sdk.Tests.Support;

namespace Giotto.Sdk.Tests;

[TestClass]
public sealed class AnalysisTests
{
    [TestMethod]
    public void TheBuildJudgesAProjectTogetherWithItsReferences()
    {
        const string Items = """<ProjectReference Include="../Lib/Lib.csproj" /><GiottoLatencyBudget Include="Source.t,Sink.t" Max="30ms" />""";
        var home = new Workspace().Library("Lib/Lib.csproj").App("App", items: Items)
            .Write("Lib/Source.tdl", "module Source { public task t [wcet=6ms] { output int o; uses f(o); } start mode m [10ms] { task [1] t(); } }")
            .Write("Lib/Source.cs", "public static partial class Source { static void F(ref int o) => o++; }")
            .Write("App/Sink.tdl",
                "module Sink { import Source;\ntask t [wcet=5ms] { input int i; uses f(i); } start mode m [10ms] { task [1] t(Source.t.o); } }")
            .Write("App/Sink.cs", "public static partial class Sink { static void F(int i) { } }")
            .Write("App/P.xg",
                "program P { port int n; task u [wcet=500us] () output (int n) { n++ } event int e; { when [1] react { release u()(n) } until [e] } }");
        var log = home.Dotnet("build", "App").Succeeds().All;
        Assert.Contains("warning GIO7001: A LET can be missed. 'Source.t' and 'Sink.t' may lack 1 ms of processor time within 10 ms.", log);
        Assert.Contains("P.xg(1,30,1,31): warning GIO7002", log);

        // Only the library's mode changes, which is no part of its interface.
        var result = home.Edit("Lib/Source.tdl", "10ms", "20ms").Dotnet("build", "App", "-p:GiottoCores=2");
        Assert.Contains("Sink.tdl(2,39,2,40): error GIO7003: The chain Source.t -> Sink.t takes up to 50 ms to react.", result.BuildErrors().Single());
        Assert.DoesNotContain("GIO7001", result.All);
    }

    [TestMethod]
    public void WarningsComeAgainWhileTheirTargetsAreSkipped()
    {
        const string Strict = "<TreatWarningsAsErrors>true</TreatWarningsAsErrors>";
        var home = new Workspace().App("App")
            .Write("App/Directory.Build.props", $"<Project><PropertyGroup>{Strict}</PropertyGroup></Project>")
            .Write("App/Work.cs", "public static class Work { public static void Run() { } }")
            .Write("App/A.tdl", """
                module A { task t [wcet=130us] { uses Work.run(); } start mode m [200us] { task [1] t(); } }
                """)
            .Write("App/P.xg", "program P { port int n; task u() output (int n) { n++ } { release u()(n); } }");
        string Warnings(params string[] flags) => string.Join('\n', Regex
            .Matches(home.Dotnet(["build", "App", .. flags]).Succeeds().Output, @"\w+\.\w+\([\d,]+\): warning GIO.*")
            .Select(match => match.Value)
            .Distinct());

        var first = Warnings("-p:GiottoScheduling=NonPreemptiveEdf");
        Assert.Contains("warning GIO2120", first);
        Assert.AreEqual(first, Warnings("--no-restore", "-p:GiottoScheduling=NonPreemptiveEdf"));

        File.Delete(home["App/P.xg"]);
        var second = Warnings("--no-restore");
        Assert.MatchesRegex(@"^A\.tdl\(1,[\d,]+\): warning GIO7002: [^\n]*own time[^\n]*$", second);
        Assert.AreEqual(second, Warnings("--no-restore"));
        var strict = home.Dotnet("build", "App", "--no-restore", "-warnaserror");
        Assert.Contains("error GIO7002", strict.BuildErrors().Single());

        Assert.AreEqual("", Warnings("--no-restore", "-p:GiottoSpin=10us"));
        Assert.AreEqual("", Warnings("--no-restore", "-p:GiottoSpin=10us", "-warnaserror"));
    }

    [TestMethod]
    public void ABuildCompilesTheSourcesOnceAndEachTargetStandsAlone()
    {
        static string Heavy(string name) =>
            $"module {name} {{ task t [wcet=6ms] {{ uses Work.run(); }} start mode m [10ms] {{ task [1] t(); }} }}";

        var home = new Workspace().Library("Lib/Lib.csproj").Write("Lib/A.tdl", Heavy("A"))
            .Write("Lib/Work.cs", "public static class Work { public static void Run() { } }")
            .App("App", items: """<ProjectReference Include="../Lib/Lib.csproj" />""")
            .Write("App/B.tdl", Heavy("B")).Write("App/C.tdl", "module C { }")
            .Write("App/Directory.Build.targets", """
                <Project>
                  <Target Name="One" BeforeTargets="GiottoCompile"><Message Text="Step: before compile" /></Target>
                  <Target Name="Two" AfterTargets="GiottoCompile"><Message Text="Step: after compile" /></Target>
                  <Target Name="Three" BeforeTargets="GiottoAnalyze"><Message Text="Step: before analyze" /></Target>
                  <Target Name="Four" AfterTargets="GiottoAnalyze"><Message Text="Step: after analyze" /></Target>
                </Project>
                """);

        // What happens in the app, which has two timing files, up to the summary that repeats the warnings.
        string Steps(params string[] flags)
        {
            var log = home.Dotnet(["build", "App", "-v:n", .. flags]).Succeeds().Output.Split("Build succeeded")[0];
            var steps = Regex.Matches(log, @"(?<=Step: )\w+ \w+|Compiling(?= 2 timing files)|(?<=warning )GIO\d+");
            return string.Join(", ", steps.Select(step => step.Value));
        }

        const string Everything = "before compile, Compiling, after compile, before analyze, GIO7001, after analyze";
        Assert.AreEqual(Everything, Steps());

        var assembly = home["App/obj/Debug/net10.0/App.dll"];
        var compiledAt = File.GetLastWriteTimeUtc(assembly);
        Assert.AreEqual("before compile, after compile, before analyze, after analyze, GIO7001", Steps("--no-restore"));
        Assert.AreEqual(
            "before compile, after compile, before analyze, Compiling, after analyze",
            Steps("--no-restore", "-p:GiottoCores=2"));
        Assert.AreEqual(compiledAt, File.GetLastWriteTimeUtc(assembly));

        home.Edit("App/B.tdl", "6ms", "7ms");
        Assert.AreEqual("before compile, Compiling, after compile", Steps("--no-restore", "-t:GiottoCompile"));
        home.Edit("App/B.tdl", "7ms", "8ms");
        Assert.AreEqual(Everything, Steps("--no-restore", "-t:GiottoAnalyze"));
    }
}
