using System.Diagnostics;

[assembly: TestCategory("Slow")]

namespace Giotto.Sdk.Tests.Support;

internal sealed record Result(int Exit, string Output, string Errors)
{
    public string All => Output + Errors;

    public Result Succeeds()
    {
        Assert.AreEqual(0, Exit, All);
        return this;
    }

    /// <summary>No setting makes errors of all likely mistakes, so the output has to show that there are none.</summary>
    public Result SucceedsWithoutMistakes()
    {
        Assert.DoesNotContain("warning GIO8", All);
        return Succeeds();
    }

    /// <summary>The distinct errors of a build that failed, without the project's name after each.</summary>
    public List<string> BuildErrors()
    {
        Assert.AreNotEqual(0, Exit, All);
        return [.. Lines.Of(All).Where(line => line.Contains(": error ", StringComparison.Ordinal))
            .Select(line => line[..line.LastIndexOf(" [", StringComparison.Ordinal)].Trim()).Distinct()];
    }
}

/// <summary>The packages of this checkout, packed once under a version of their own, with a private package cache and template store.</summary>
[TestClass]
public static class Product
{
    private static readonly TempFolder Home = new();

    public static string Version { get; } = $"0.0.1-t{DateTime.UtcNow.Ticks}";

    public static string Feed => Home["feed"];

    public static string Tool => Home["tool/giotto"];

    public static string TemplateStore => Home["templates"];

    /// <summary>Keeps a pack from touching the checkout's own build.</summary>
    internal static string[] BuildProperties => [$"-p:Version={Version}", $"-p:ArtifactsPath={Home["artifacts"]}"];

    [AssemblyInitialize]
    public static void Install(TestContext _)
    {
        var pack = new ProcessStartInfo("dotnet", ["pack", "-c", "Release", "-o", Feed, .. BuildProperties]);
        Finish(Start(pack, Repository.Root)).Succeeds();
        Home.Write("nuget.config", $"""<configuration><packageSources><add key="packed" value="{Feed}" /></packageSources></configuration>""");
        Run(Home.Root, "dotnet", "new", "install", Path.Combine(Feed, $"Giotto.Templates.{Version}.nupkg"), "--debug:custom-hive", TemplateStore).Succeeds();
        Run(Home.Root, "dotnet", "tool", "install", "Giotto.Cli", "--version", Version, "--tool-path", Home["tool"]).Succeeds();
    }

    [AssemblyCleanup]
    public static void Remove() => Home.Dispose();

    internal static string NewFolder(string name) => Directory.CreateDirectory(Home[$"work/{Guid.NewGuid():N}/{name}"]).FullName;

    internal static Result Run(string folder, string program, params string[] args) => Finish(Start(folder, program, args));

    internal static Result Run(string folder, Dictionary<string, string> variables, string program, params string[] args) =>
        Finish(Start(folder, variables, program, args));

    internal static Process Start(string folder, string program, params string[] args) => Start(folder, [], program, args);

    internal static Process Start(string folder, Dictionary<string, string> variables, string program, string[] args)
    {
        var start = new ProcessStartInfo(program, args)
        {
            Environment = { ["NUGET_PACKAGES"] = Home["packages"], ["NUGET_FALLBACK_PACKAGES"] = PrivateHome.UsualPackages },
        };
        variables.ToList().ForEach(variable => start.Environment[variable.Key] = variable.Value);
        return Start(start, folder);
    }

    internal static Result Finish(Process process)
    {
        using (process)
        {
            var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            if (!process.WaitForExit(TimeSpan.FromMinutes(6)))
            {
                process.Kill(entireProcessTree: true);
            }

            process.WaitForExit();
            return new Result(process.ExitCode, output.Result, errors.Result);
        }
    }

    private static Process Start(ProcessStartInfo start, string folder)
    {
        // What 'dotnet test' set for its own MSBuild must not steer these builds.
        foreach (var name in start.Environment.Keys.Where(name => name.StartsWith("MSBuild", StringComparison.OrdinalIgnoreCase)).ToList())
        {
            start.Environment.Remove(name);
        }

        (start.Environment["MSBUILDDISABLENODEREUSE"], start.Environment["DOTNET_CLI_UI_LANGUAGE"], start.Environment["NuGetAudit"]) = ("1", "en", "false");
        (start.WorkingDirectory, start.RedirectStandardOutput, start.RedirectStandardError, start.RedirectStandardInput) = (folder, true, true, true);
        return Process.Start(start)!;
    }
}
