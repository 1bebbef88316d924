namespace Giotto.Tests;

internal static class PrivateHome
{
    private static readonly string Profile =
        Environment.GetEnvironmentVariable("DOTNET_CLI_HOME") ?? Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);

    public static string UsualPackages { get; } = Environment.GetEnvironmentVariable("NUGET_PACKAGES") ?? Path.Combine(Profile, ".nuget", "packages");

    /// <summary>
    /// The environment in which <c>dotnet</c> keeps its tools, templates, sources and packages in this folder. It starts with the
    /// user's sources, and reads the user's packages.
    /// </summary>
    public static Dictionary<string, string> Variables(string folder)
    {
        var settings = Directory.CreateDirectory(Path.Combine(folder, ".nuget", "NuGet")).FullName;
        if (Path.Combine(Profile, ".nuget", "NuGet", "NuGet.Config") is var usual && File.Exists(usual))
        {
            File.Copy(usual, Path.Combine(settings, "NuGet.Config"));
        }

        return new()
        {
            ["DOTNET_CLI_HOME"] = folder,
            ["APPDATA"] = Path.Combine(folder, ".nuget"),
            ["NUGET_PACKAGES"] = Path.Combine(folder, "packages"),
            ["NUGET_FALLBACK_PACKAGES"] = UsualPackages,
            ["DOTNET_ADD_GLOBAL_TOOLS_TO_PATH"] = "false",
            ["DOTNET_GENERATE_ASPNET_CERTIFICATE"] = "false",
        };
    }
}
