using Giotto.Sdk.Tests.Support;
using static Giotto.Sdk.Tests.Support.Workspace;

namespace Giotto.Sdk.Tests;

[TestClass]
public sealed class BuildTests
{
    [TestMethod]
    public void BuildsFollowEveryKindOfChangeAndNothingElse()
    {
        var home = new Workspace().App().Write("a/M.tdl", Counter("A")).Write("b/M.tdl", Counter("B", "A.step", "import A;"))
            .Write("Code.cs", CounterCode("A") + CounterCode("B") + CounterCode("C"));
        string Build(params string[] flags) => home.Dotnet(["build", "-v:n", .. flags]).Succeeds().Output;
        string Rebuilt(params string[] flags)
        {
            Build(["--no-restore", .. flags]);
            return home.Outputs();
        }

        Build();
        Assert.AreEqual("A.count.n=2 B.count.n=2", home.Outputs());

        var dates = home.Dates();
        Assert.Contains("Skipping target \"GiottoCompile\"", Build());
        Assert.AreEqual(dates, home.Dates());

        File.SetLastWriteTimeUtc(home.Edit("a/M.tdl", "step = 1", "step = 5")["a/M.tdl"], new DateTime(2001, 1, 1));
        Assert.AreEqual("A.count.n=6 B.count.n=6", Rebuilt());

        File.SetLastWriteTimeUtc(home.Write("Old.tdl", Counter("C"))["Old.tdl"], new DateTime(2001, 1, 1));
        File.Delete(home["b/M.tdl"]);
        File.Move(home["a/M.tdl"], home["a/Renamed.tdl"]);
        Assert.AreEqual("A.count.n=6 C.count.n=2", Rebuilt());
        Assert.AreEqual(
            "A.ecode C.ecode", string.Join(' ', Directory.GetFiles(home["obj"], "*.ecode", SearchOption.AllDirectories).Select(Path.GetFileName).Order()));

        Assert.AreEqual("", Rebuilt("-p:EnableDefaultGiottoItems=false"));
        Build("--no-restore");
        home.Dotnet("clean").Succeeds();
        Assert.AreEqual("", home.Dates());
    }

    [TestMethod]
    public void ErrorsPointIntoTheSourceAndAppearOnce()
    {
        var home = new Workspace().App().Write("a/M.tdl", "module M {\n  const c = d;\n  sensor int;\n}").Write("b/M.tdl", "module M { }");
        var errors = home.Dotnet("build").BuildErrors();
        Lines.AreEqual(
            [$"{home["a/M.tdl"]}(2,13,2,14): error GIO2001", $"{home["a/M.tdl"]}(3,13,3,14): error GIO1012", $"{home["b/M.tdl"]}(1,8,1,9): error GIO0005"],
            errors.Select(error => error[..(error.IndexOf("GIO", StringComparison.Ordinal) + 7)]));
        Assert.Contains($"'{home["a/M.tdl"]}' and '{home["b/M.tdl"]}'", errors[2]);
        Assert.HasCount(3, home.Dotnet("build", "--no-restore").BuildErrors());

        home.Write("a/M.tdl", "module N {\n  sensor int s uses read;\n}");
        var missing = home.Dotnet("build", "--no-restore").BuildErrors().Single();
        Assert.StartsWith($"{home["a/M.tdl"]}(2,21): error GIO3001", missing);
        Assert.EndsWith("int Read() => default;", missing);
    }

    [TestMethod]
    public void ImportsCrossProjectsAndPackages()
    {
        var home = new Workspace()
            .Library("Inner/Inner.csproj").Write("Inner/A.tdl", Counter("deep.A")).Write("Inner/Code.cs", CounterCode("A"))
            .Write("Inner/Shelf.lf", """
                MODULE Shelf; TYPE Box* = RECORD n : INT32 END; PORT line* : [put(Box)];
                PROCESS Fill*(VAR box : Box); BEGIN box.n := 42 END Fill;
                VAR box : Box; BEGIN NEW(line); line ? put(box); ASSERT(box.n = 42) END Shelf.
                """)
            .Write("App/Clerk.lf",
                "MODULE Clerk; IMPORT Shelf, Out; VAR box : Shelf.Box; BEGIN Shelf.Fill(box); Shelf.line ! put(box); Out.Int(box.n) END Clerk.")
            .Write("Middle/Middle.csproj", """
                <Project Sdk="Microsoft.NET.Sdk">
                  <PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup>
                  <ItemGroup><ProjectReference Include="../Inner/Inner.csproj" /></ItemGroup>
                </Project>
                """)
            .App("App", items: """<ProjectReference Include="../Middle/Middle.csproj" />""")
            .Write("App/B.tdl", Counter("B", "A.step", "import deep.A;")).Write("App/Code.cs", CounterCode("B"));
        home.Dotnet("build", "App").Succeeds();
        home.Edit("Inner/A.tdl", "step = 1", "step = 7").Dotnet("build", "App", "--no-restore").Succeeds();
        Assert.AreEqual("B.count.n=8 deep.A.count.n=8", home.Outputs("App/bin/Debug/net10.0/App.dll"));

        home.Dotnet("pack", "Inner", "-o", "feed", "-p:Version=1.0.0-a", "-p:PackageId=Giotto.Test.Inner").Succeeds();
        home.App("App", $"<RestoreAdditionalProjectSources>{home["feed"]}</RestoreAdditionalProjectSources>",
            """<PackageReference Include="Giotto.Test.Inner" Version="1.0.0-a" />""");
        home.Dotnet("publish", "App", "-o", "out").Succeeds();
        Assert.AreEqual("B.count.n=8 deep.A.count.n=8", home.Outputs("out/App.dll"));
        Assert.AreEqual("42", home.Dotnet("out/App.dll", "--simulate", "--for", "0").Succeeds().Output);
    }

    [TestMethod]
    public void ARaceFailsTheBuildOfALibraryUnlessItIsAllowed()
    {
        var home = new Workspace().Library("Lib/Lib.csproj").App("App", items: """<ProjectReference Include="../Lib/Lib.csproj" />""")
            .Write("App/A.tdl", Counter("A")).Write("App/Code.cs", CounterCode("A"))
            .Write("Lib/P.cs", "partial class P { static int Twice(int n) => 2 * n; }")
            .Write("Lib/P.xg", """
                program P {
                  port int n;
                  task t(int i) output (int n) { n = twice(i) }
                  { begin react { release t(1)(n) } until [10] || react { release t(2)(n) } until [10] end }
                }
                """);
        Assert.StartsWith($"{home["Lib/P.xg"]}(4,67,4,68): error GIO2117: A race on 'n'", home.Dotnet("build", "App").BuildErrors().Single());
        home.Dotnet("build", "App", "--no-restore", "-p:GiottoAllowRaces=true").Succeeds();
        Assert.AreEqual("A.count.n=2 P.n=2 P.n=4", home.Outputs("App/bin/Debug/net10.0/App.dll"));
        Assert.HasCount(1, home.Dotnet("build", "App", "--no-restore").BuildErrors());
    }

    [TestMethod]
    public void CentralVersionsArtifactsAndTwoFrameworksWork()
    {
        var home = new Workspace().App("App")
            .Edit("App/App.csproj", "<TargetFramework>net10.0</TargetFramework>", "<TargetFrameworks>net10.0;net10.0-windows</TargetFrameworks>")
            .Write("App/A.tdl", Counter("de.A")).Write("App/Code.cs", CounterCode("A"))
            .Write("Directory.Build.props", "<Project><PropertyGroup><UseArtifactsOutput>true</UseArtifactsOutput></PropertyGroup></Project>")
            .Write("Directory.Packages.props", $"""
                <Project>
                  <PropertyGroup><ManagePackageVersionsCentrally>true</ManagePackageVersionsCentrally></PropertyGroup>
                  <ItemGroup><PackageVersion Include="Giotto.Runtime" Version="{Product.Version}" /></ItemGroup>
                </Project>
                """);
        home.Dotnet("build", "App").Succeeds();
        Assert.AreEqual("de.A.count.n=2", home.Outputs("artifacts/bin/App/debug_net10.0/App.dll"));
        Assert.AreEqual("de.A.count.n=2", home.Outputs("artifacts/bin/App/debug_net10.0-windows/App.dll"));
    }

    [TestMethod]
    [DataRow("Web")]
    [DataRow("Worker")]
    public void TheSdkAddsToAHostedProject(string sdk)
    {
        var home = new Workspace().Write("A.tdl", Counter("A")).Write("Code.cs", CounterCode("A"))
            .Write("App.csproj", $"""
                <Project Sdk="Microsoft.NET.Sdk.{sdk}">
                  <Sdk Name="Giotto.Sdk" Version="{Product.Version}" />
                  <PropertyGroup><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings></PropertyGroup>
                  <ItemGroup>
                    <PackageReference Include="Giotto.Hosting" Version="{Product.Version}" />
                    {(sdk == "Web" ? "" : """<FrameworkReference Include="Microsoft.AspNetCore.App" />""")}
                  </ItemGroup>
                </Project>
                """)
            .Write("Program.cs", "var builder = Host.CreateApplicationBuilder(args); builder.Services.AddGiotto(GiottoApp.Modules); builder.Build().Run();");
        home.Dotnet("build", "-warnaserror").Succeeds();
        Assert.Contains("Ran 100 ms in real time: 11 instants", home.Dotnet("bin/Debug/net10.0/App.dll", "--Giotto:Duration=00:00:00.1").Succeeds().Output);
    }

    [TestMethod]
    public void ADesignTimeBuildListsTheGeneratorAndItsInputsDespiteErrors()
    {
        var home = new Workspace().App().Write("A.tdl", "module A { nonsense }");
        var items = home.Dotnet(
            "msbuild", "-restore", "-t:Compile", "-p:DesignTimeBuild=true", "-p:SkipCompilerExecution=true", "-p:ProvideCommandLineArgs=true",
            "-getItem:CscCommandLineArgs", "-getItem:Watch").Succeeds().Output;
        Assert.Contains("/additionalfile:A.tdl", items);
        Assert.Contains("Giotto.Generators.dll", items);
        Assert.Contains("\"Identity\": \"A.tdl\"", items);
    }

    [TestMethod]
    public void AGeneratorThatCannotLoadFailsTheBuild()
    {
        var home = new Workspace().Library("Lib.csproj").Write("A.tdl", "module A { }").Write("Directory.Build.targets", """
            <Project>
              <Target Name="Break" BeforeTargets="CoreCompile">
                <ItemGroup><Analyzer Remove="@(Analyzer)" Condition="'%(Filename)' == 'Giotto.Generators'" /></ItemGroup>
              </Target>
            </Project>
            """);
        Assert.Contains("TheGiottoGeneratorDidNotRun", home.Dotnet("build").BuildErrors().Single());
    }

    [TestMethod]
    public void AGeneratorThatThrowsFailsTheBuild()
    {
        // Without Sprache beside it, it loads and throws at the first file.
        var home = new Workspace().Library("Lib.csproj").Write("A.tdl", "module A { }").Write("Directory.Build.targets", """
            <Project>
              <Target Name="Break" BeforeTargets="CoreCompile">
                <Copy SourceFiles="@(Analyzer)" DestinationFolder="obj/broken" Condition="$([System.String]::Copy('%(Filename)').StartsWith('Giotto.'))" />
                <ItemGroup><Analyzer Remove="@(Analyzer)" /><Analyzer Include="obj/broken/*.dll" /></ItemGroup>
              </Target>
            </Project>
            """);
        var build = home.Dotnet("build", "-p:UseSharedCompilation=false");
        Assert.Contains("Generator 'GiottoGenerator' failed", build.Output);
        Assert.Contains("TheGiottoGeneratorDidNotRun", build.BuildErrors().Single());
    }
}
