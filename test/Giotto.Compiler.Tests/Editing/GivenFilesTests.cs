using Giotto.Compiler.Tests.Analysis;

namespace Giotto.Compiler.Tests.Editing;

/// <summary>A folder or a project stands for its timing files.</summary>
[TestClass]
public sealed class GivenFilesTests
{
    [TestMethod]
    public void AFolderLeavesOutWhatTheSdkLeavesOut()
    {
        using var tool = Modules("A", "sub/B", "sub/bin/C", "app/D", "bin/X1", "obj/X2", ".git/X3", "app/bin/X4", "app/obj/Debug/X5")
            .With("app/App.csproj", Editor.Project);
        if (!OperatingSystem.IsWindows())
        {
            Directory.CreateSymbolicLink(tool["sub/up"], "..");
        }

        Assert.AreEqual("A B C D", Compiled(tool, "@."));
    }

    [TestMethod]
    [DataRow("@app")]
    [DataRow("@app/App.csproj @app/A.tdl")]
    public void AProjectHasTheFilesThatItsItemsSay(string files)
    {
        using var tool = Modules("app/A", "app/old/X1", "app/bin/X2", "shared/deep/B", "shared/X3", "other/X4")
            .With("Directory.Build.props", "<Project><PropertyGroup><Common>$(MSBuildThisFileDirectory)shared</Common></PropertyGroup></Project>")
            .With("app/App.csproj", """
                <Project Sdk="Giotto.Sdk/0.1.0">
                  <ItemGroup>
                    <GiottoSource Remove="old\**" />
                    <GiottoSource Include="$(Common)/**/*.tdl" Exclude="../shared/X?.tdl" />
                    <GiottoSource Include="../other/X4.tdl" Condition="'$(Common)' == ''" />
                  </ItemGroup>
                </Project>
                """);
        Assert.AreEqual("A B", Compiled(tool, files));
    }

    [TestMethod]
    [DataRow("@app", "A")]
    [DataRow("@app @lib", "A L")]
    public void AProjectImportsFromItsReferences(string files, string compiled)
    {
        using var tool = Modules("lib/L").With("lib/Lib.csproj", Editor.Project)
            .With("app/App.csproj", Editor.Referencing(@"..\lib\Lib.csproj")).With("app/A.tdl", "module A { import L; }");
        Assert.AreEqual(compiled, Compiled(tool, files));
    }

    [TestMethod]
    public void AProjectsSettingsCountUnlessAFlagIsGiven()
    {
        const string Settings = "<GiottoCores>2</GiottoCores><GiottoAllowRaces>true</GiottoAllowRaces>";
        using var tool = new ToolFolder().With("App.csproj", $"<Project><PropertyGroup>{Settings}</PropertyGroup></Project>")
            .With("P.xg", LanguageServerTests.Racy);
        Assert.Contains("\"cores\": 2", tool.Succeeds("analyze @. --json"));
        Assert.Contains("\"cores\": 3", tool.Succeeds("analyze @. --json --cores 3"));
        tool.Succeeds("run @. --simulate");
        Assert.AreEqual(1, tool.Run("check @P.xg").Exit);
    }

    [TestMethod]
    [DataRow("check @empty", "it has no timing files")]
    [DataRow("format @empty", "it has no timing files")]
    [DataRow("check @absent.csproj", "there is no such file")]
    [DataRow("check @bad", "Bad.csproj(1,1): error GIO0001")]
    public void WhatStandsForNothingIsAWrongCall(string command, string says)
    {
        using var tool = Modules("bad/A").With("empty/notes.txt", "").With("bad/Bad.csproj", "<Project");
        var (exit, output, _) = tool.Run(command);
        Assert.AreEqual(2, exit);
        Assert.Contains(says, output);
    }

    private static ToolFolder Modules(params string[] paths) =>
        paths.Aggregate(new ToolFolder(), (tool, path) => tool.With($"{path}.tdl", $"module {Path.GetFileName(path)} {{ }}"));

    private static string Compiled(ToolFolder tool, string files)
    {
        Assert.AreEqual((0, "", ""), tool.Run($"compile {files} -o @out"));
        return string.Join(' ', Directory.GetFiles(tool["out"]).Select(Path.GetFileNameWithoutExtension).Order(StringComparer.Ordinal));
    }
}
