using System.IO.Compression;
using System.Reflection.Metadata;
using System.Security.Cryptography;
using Giotto.Sdk.Tests.Support;

namespace Giotto.Sdk.Tests;

/// <summary>A build that maps its paths must show nothing of the folder in which it ran.</summary>
[TestClass]
public sealed class DeterminismTests
{
    private const string Fault = """
        program Fault {
          port int n;
          task step() output (int n) {
            n = broken(n);
          }
          { whenever [1] react { release step()(n); } until [1]; }
        }
        """;

    private const string Code =
        "namespace App; partial class Fault { static int Broken(int n) => throw new FormatException(); }";

    [TestMethod]
    [DataRow("<ContinuousIntegrationBuild>true</ContinuousIntegrationBuild>")]
    [DataRow("<PathMap>$(MSBuildProjectDirectory)=.</PathMap>")]
    public void TwoFoldersGiveTheSameBytes(string properties)
    {
        var first = Pack(new Workspace("one"), properties);
        var second = Pack(new Workspace("deeper/and C#"), properties);
        Lines.AreEqual(Hashes(first), Hashes(second));

        // What lies outside the project, such as the package cache, is the same for both folders here, but not for two users.
        using var symbols = MetadataReaderProvider.FromPortablePdbStream(File.OpenRead(first["bin/Release/net10.0/App.pdb"]));
        var reader = symbols.GetMetadataReader();
        var documents = reader.Documents.Select(handle => reader.GetString(reader.GetDocument(handle).Name)).ToList();
        var mappedRoot = documents.Single(name => name.EndsWith("/Fault.cs", StringComparison.Ordinal))[..^"Fault.cs".Length];
        Lines.AreEqual([], documents.Where(name => !name.StartsWith(mappedRoot, StringComparison.Ordinal)));
        Assert.Contains($"{mappedRoot}timing/System.lf", documents);
        Assert.Contains($"{mappedRoot}timing/Fault.xg", documents);

        var run = second.Dotnet("bin/Release/net10.0/App.dll", "--simulate", "--for", "5ms");
        Assert.Contains($"in {mappedRoot}timing/Fault.xg:line 4", run.Errors);
    }

    private static Workspace Pack(Workspace home, string properties)
    {
        // Optimized code has no frame for a task that it inlines.
        home.App(
            properties: $"<Optimize>false</Optimize>{properties}",
            items: """<SourceRoot Include="$(MSBuildProjectDirectory)/" />""");
        home.Write("timing/Fault.xg", Fault).Write("Fault.cs", Code);
        FourLanguages.Sources.ToList().ForEach(source => home.Write($"timing/{source.Name}", source.Text));
        home.Dotnet("pack", "-o", "packed").Succeeds();
        return home;
    }

    // NuGet gives each package's own description a new name.
    private static List<string> Hashes(Workspace home)
    {
        ZipFile.ExtractToDirectory(home["packed/App.1.0.0.nupkg"], home["unpacked"]);
        string[] files = ["bin/Release/net10.0/App.pdb", "unpacked/lib/net10.0/App.dll", "unpacked/App.nuspec"];
        return [.. files.Select(file => $"{file} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(home[file])))}")];
    }
}
