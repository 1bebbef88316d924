using Giotto.Tests;

namespace Giotto.Benchmarks;

/// <summary>Builds apps in Release from the installed product, and times their processes.</summary>
internal sealed class InstalledApps(TempFolder folder, string version)
{
    public string BuildApp(string name, params (string Name, string Text)[] files) =>
        Build(name, $"Giotto.Sdk/{version}", "return GiottoApp.Run(args);", files);

    public string Build(string name, string sdk, string main, params (string Name, string Text)[] files)
    {
        const string Properties = """
            <OutputType>Exe</OutputType>
            <TargetFramework>net10.0</TargetFramework>
            <ImplicitUsings>enable</ImplicitUsings>
            """;
        var project = $"""<Project Sdk="{sdk}"><PropertyGroup>{Properties}</PropertyGroup></Project>""";
        folder.Write($"{name}/{name}.csproj", project);
        folder.Write($"{name}/Program.cs", main);
        Array.ForEach(files, file => folder.Write($"{name}/{file.Name}", file.Text));
        return Build(name);
    }

    /// <returns>The path of the app's assembly.</returns>
    public string Build(string name)
    {
        Commands.Run(folder.Root, "dotnet", "build", name, "-c", "Release");
        return folder[$"{name}/bin/Release/net10.0/{name}.dll"];
    }

    /// <returns>The milliseconds from launch to exit.</returns>
    public double Launch(params string[] arguments) =>
        Statistics.Measure(() => Commands.Run(folder.Root, "dotnet", arguments)).Nanoseconds / 1e6;
}
