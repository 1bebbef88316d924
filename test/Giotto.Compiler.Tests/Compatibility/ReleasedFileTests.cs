using System.Security.Cryptography;
using System.Text;
using Giotto.Compiler.Tests.Support;
using Giotto.Generators.Binding;

namespace Giotto.Compiler.Tests.Compatibility;

/// <summary>
/// The folder Released holds what version 0.1.0 (commit 09238e3) made of some programs. Users have such files, so a
/// failure of the tests on them is mended in the product. A later release gets a folder of its own.
/// </summary>
[TestClass]
public sealed class ReleasedFileTests
{
    [TestMethod]
    [DataRow("Library", "8048c24f626094c2094c568a3b0c118ebe085d80a431ddaca37016e6f001bd0a")]
    [DataRow("App", "a490640dedfaba824e7cab211a358c880ea187b374a17023de57eaaea5c2388a")]
    [DataRow("Runs", "27e102802f055e9d71a493a9bc9986828c9b73b3fea683eec41785e54eb0fa14")]
    [DataRow("Wire", "b8b6ff2e1fd2dcf5b434eb30d87fc796deea63ce0dcc8ec330c3c8982dffe162")]
    public void NoFileIsRewritten(string folder, string hash)
    {
        var root = ReleasedProject.PathOf(folder);
        var lines =
            from path in Directory.GetFiles(root, "*", SearchOption.AllDirectories)
            select $"{Path.GetRelativePath(root, path).Replace('\\', '/')} {Hash(File.ReadAllBytes(path))}\n";
        var list = string.Concat(lines.Order(StringComparer.Ordinal));
        Assert.AreEqual(hash, Hash(Encoding.UTF8.GetBytes(list)), $"Restore Released/{folder} from git.");
    }

    [TestMethod]
    [DataRow("Library", "works.Supply", "EC02")]
    [DataRow("App", "Meter", "EC02")]
    [DataRow("App", "Kiln", "ECG1")]
    [DataRow("App", "Beacon", "ECX1")]
    [DataRow("App", "Sorter", "ECX1")]
    [DataRow("App", "Winch", "ECE1")]
    public void EachFormatOpens(string project, string module, string tag)
    {
        var bytes = File.ReadAllBytes(ReleasedProject.PathOf(project, "ECode", $"{module}.ecode"));
        Assert.AreEqual(tag, Encoding.ASCII.GetString(bytes, 0, 4));
        Assert.Contains(module, Compile.Listing(bytes));
    }

    [TestMethod]
    public void TheCompilerStillWritesTheSameECode()
    {
        foreach (var project in new[] { ReleasedProject.Library, ReleasedProject.App })
        {
            var compiler = new FileCompiler();
            project.Sources.Where(file => !CSharpProject.IsCSharp(file)).ToList().ForEach(compiler.Add);
            foreach (var module in ModuleReference.In(project.Input))
            {
                compiler.References.AddContract(module.Assembly, module.Name, module.Contract);
            }

            var written = compiler.Compile().OrderBy(file => file.Name, StringComparer.Ordinal);
            Lines.AreEqual(
                project.ECodeFiles.Select(path => Describe(Path.GetFileName(path), File.ReadAllBytes(path))),
                written.Select(file => Describe(file.Name, file.Bytes)),
                string.Join('\n', compiler.Diagnostics));
        }
    }

    private static string Describe(string name, byte[] bytes) => $"{name} {Convert.ToHexString(bytes)}";

    private static string Hash(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));
}
