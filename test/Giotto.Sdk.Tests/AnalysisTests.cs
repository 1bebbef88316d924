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
}
