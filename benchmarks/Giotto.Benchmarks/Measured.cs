using System.Globalization;
using Giotto.Tests;

namespace Giotto.Benchmarks;

/// <summary>A command's output, its time, and the peak resident size of its largest process, by GNU time.</summary>
internal sealed record Measured(string Output, double Seconds, double Mebibytes, double ProcessorSeconds)
{
    public static Measured Run(TempFolder folder, string program, params string[] arguments)
    {
        var output = Commands.Run(folder.Root, "time", ["-f", "%e %M %U %S", "-o", folder["used"], program, .. arguments]);
        var used = File.ReadAllText(folder["used"]).Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture)).ToList();
        return new Measured(output, used[0], used[1] / 1024, used[2] + used[3]);
    }

    /// <returns>The path of the tool's assembly.</returns>
    public static string BuildTool()
    {
        Commands.Run(Repository.Root, "dotnet", "build", "Cli", "-c", "Release");
        return Repository.PathOf("Cli", "bin", "Release", "net10.0", "Giotto.Cli.dll");
    }

    /// <summary>
    /// Installs the product into a home and a package cache of its own, which all later commands inherit.
    /// </summary>
    /// <returns>Its version.</returns>
    public static string Install(TempFolder folder)
    {
        var version = $"0.0.1-b{DateTime.UtcNow.Ticks}";
        foreach (var (name, value) in PrivateHome.Variables(folder["home"]))
        {
            Environment.SetEnvironmentVariable(name, value);
        }

        string[] properties =
        [
            $"-p:Version={version}",
            $"-p:PackageOutputPath={folder["feed"]}",
            $"-p:ArtifactsPath={folder["artifacts"]}",
        ];
        Commands.Run(Repository.Root, "dotnet", ["msbuild", "install", .. properties]);
        return version;
    }

    /// <summary>A project file that takes the SDK from this checkout.</summary>
    public static string Project(string properties, string items = "") => $"""
        <Project>
          <Import Project="{Repository.PathOf("Sdk", "Sdk.props")}" />
          <PropertyGroup><TargetFramework>net10.0</TargetFramework>{properties}</PropertyGroup>
          <ItemGroup>{items}</ItemGroup>
          <Import Project="{Repository.PathOf("Sdk", "Sdk.targets")}" />
        </Project>
        """;

    public override string ToString() => $"{Seconds:0.0} s, {Mebibytes:0} MiB";
}
