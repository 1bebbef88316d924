namespace Giotto.Sdk.Tests.Support;

/// <summary>A user's folder, outside the checkout.</summary>
internal sealed class Workspace(string name = "home")
{
    public string Root { get; } = Product.NewFolder(name);

    public Dictionary<string, string> Variables { get; } = [];

    public string this[string path] => Path.GetFullPath(Path.Combine(Root, path));

    /// <summary>A module that counts up by a step every 10 ms.</summary>
    public static string Counter(string name, string step = "1", string imports = "") => $$"""
        module {{name}} {
          {{imports}}
          public const step = {{step}};
          public task count { output int n := step; uses Shared.{{name.Split('.')[^1]}}Tasks.count(n); }
          start mode m [10ms] { task [1] count(); }
        }
        """;

    public static string CounterCode(string name) => $"namespace Shared {{ static class {name}Tasks {{ public static void Count(ref int n) => n++; }} }}";

    public Workspace Write(string path, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[path])!);
        File.WriteAllText(this[path], text);
        return this;
    }

    public Workspace Edit(string path, string from, string to)
    {
        Assert.Contains(from, File.ReadAllText(this[path]));
        return Write(path, File.ReadAllText(this[path]).Replace(from, to, StringComparison.Ordinal));
    }

    public Workspace Library(string path, string properties = "", string items = "") => Write(path, $"""
        <Project Sdk="Giotto.Sdk/{Product.Version}">
          <PropertyGroup><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings>{properties}</PropertyGroup>
          <ItemGroup>{items}</ItemGroup>
        </Project>
        """);

    public Workspace App(string folder = ".", string properties = "", string items = "") =>
        Library($"{folder}/App.csproj", $"<OutputType>Exe</OutputType>{properties}", items).Write($"{folder}/Program.cs", "return GiottoApp.Run(args);\n");

    public Result Dotnet(params string[] args) => Product.Run(Root, Variables, "dotnet", args);

    public void New(params string[] args) => Dotnet(["new", .. args, "--debug:custom-hive", Product.TemplateStore]).Succeeds();

    /// <summary>The outputs that a built app publishes at 10 ms.</summary>
    public string Outputs(string assembly = "bin/Debug/net10.0/App.dll")
    {
        Dotnet(assembly, "--simulate", "--for", "10ms", "--trace", "trace.csv").Succeeds();
        return string.Join(' ', File.ReadLines(this["trace.csv"]).Select(row => row.Split(','))
            .Where(row => row[1] == "output").Select(row => $"{row[2]}={row[3]}").Order(StringComparer.Ordinal));
    }

    public string Dates() => string.Join('\n', Directory.GetFiles(Root, "*", SearchOption.AllDirectories)
        .Where(path => Path.GetExtension(path) is ".dll" or ".ecode" or ".stamp" or ".hash")
            .Order().Select(path => $"{path} {File.GetLastWriteTimeUtc(path):O}"));
}
