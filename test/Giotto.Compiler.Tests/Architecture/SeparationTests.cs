using Giotto.Generators;

namespace Giotto.Compiler.Tests.Architecture;

/// <summary>A language names only itself and what is shared, and what is shared names no language.</summary>
[TestClass]
public sealed class SeparationTests
{
    private const string Shared = "shared";
    private const string Tdl = "TDL";

    /// <summary>What puts the languages together. It may name anything, and nothing else may name it.</summary>
    private const string Assembler = "assembler";

    /// <summary>Every other folder is shared, and so is the root of each project.</summary>
    private static readonly Dictionary<string, string> PartOfFolder = new()
    {
        ["Tdl"] = Tdl,
        ["ECode"] = Tdl,
        ["XGiotto"] = "xGiotto",
        ["XCode"] = "xGiotto",
        ["Easm"] = "E machine",
        ["Lf"] = "LF",
        ["Analysis"] = Assembler,
    };

    /// <summary>The assemblers that lie in a shared folder.</summary>
    private static readonly string[] Assemblers =
        ["FileCompiler", "ReferenceSet", "ClassSizes", "GiottoGenerator", "ECodeFile"];

    [TestMethod]
    public void TheLanguagesStayApart()
    {
        var dependencies = Dependencies.Of(
            ("Core", typeof(ECodeFile)),
            ("Compiler", typeof(FileCompiler)),
            ("Generators", typeof(GiottoGenerator)));
        var violations = Violations(dependencies).ToList();
        Assert.IsEmpty(violations, string.Join('\n', violations));
    }

    internal static IEnumerable<string> Violations(Dependencies dependencies) =>
        from dependency in dependencies.All
        let user = PartOf(dependency.From)
        let used = PartOf(dependency.To)
        where user != Assembler && used != Shared && used != user
        select dependency.ToString();

    private static string PartOf(SourceType type) =>
        Assemblers.Contains(type.Name) ? Assembler : PartOfFolder.GetValueOrDefault(type.Folder.Split('/')[0], Shared);
}
