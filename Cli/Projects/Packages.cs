using System.Text.Json;
using Giotto.Compiler;
using Giotto.Compiler.Lf;
using Giotto.Tasks;
using Giotto.Text;

namespace Giotto.Cli.Projects;

/// <summary>The modules in a built assembly.</summary>
internal sealed class BuiltAssembly(string path)
{
    private readonly List<(string Name, string Contract)> _contracts = AssemblyModules.In(path);
    private readonly List<byte[]> _code = AssemblyModules.ECodeIn(path);

    public string Path { get; } = path;

    /// <summary>Adds whole modules where it has them, and else their interfaces.</summary>
    public void AddTo(ReferenceSet references)
    {
        _code.ForEach(bytes => references.AddECode(Path, bytes));
        foreach (var (name, contract) in _contracts)
        {
            var needsContract = _code.Count == 0 || LfCompiler.Source(Path, contract) is not null;
            references.AddContract(Path, name, needsContract ? contract : "");
        }
    }
}

/// <summary>Finds the assemblies of a project's packages, in the file that NuGet writes at a restore.</summary>
internal static class Packages
{
    private const string AssetsName = "project.assets.json";

    /// <returns>Null if the project has not been restored.</returns>
    public static string? FindAssets(ProjectFile project) => Folders.Upwards(project.Folder)
        .Select(folder => Path.Combine(folder, "artifacts", "obj", project.Name, AssetsName))
        .Prepend(Path.Combine(project.Folder, "obj", AssetsName))
        .FirstOrDefault(File.Exists);

    /// <returns>Nothing if the file cannot be read, as happens while a restore writes it.</returns>
    public static List<string> AssembliesIn(string assetsFile)
    {
        try
        {
            using var assets = JsonDocument.Parse(File.ReadAllText(assetsFile));
            var root = assets.RootElement;
            var caches = root.GetProperty("packageFolders").EnumerateObject().Select(folder => folder.Name).ToList();
            var paths =
                from target in root.GetProperty("targets").EnumerateObject().Take(1)
                from package in target.Value.EnumerateObject()
                where package.Value.GetProperty("type").GetString() == "package"
                let folder = root.GetProperty("libraries").GetProperty(package.Name).GetProperty("path").GetString()
                from file in AssembliesOf(package.Value)
                select caches.Select(cache => Path.Combine(cache, folder, file)).FirstOrDefault(File.Exists);
            return [.. paths.OfType<string>()];
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException || FileErrors.Covers(error))
        {
            return [];
        }
    }

    // A package that is not compiled against gives no modules. Only the assemblies that run have E code.
    private static List<string> AssembliesOf(JsonElement package)
    {
        List<string> Of(string use) => package.TryGetProperty(use, out var files)
            ? [.. files.EnumerateObject().Select(file => file.Name).Where(name => name.EndsWith(".dll", StringComparison.OrdinalIgnoreCase))]
            : [];

        var compiled = Of("compile");
        return compiled.Count > 0 && Of("runtime") is { Count: > 0 } running ? running : compiled;
    }
}
