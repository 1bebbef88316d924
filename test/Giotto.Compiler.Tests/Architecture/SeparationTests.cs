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

    /// <summary>The types whose folder does not say what they belong to.</summary>
    private static readonly Dictionary<string, string[]> TypesOfPart = new()
    {
        [Assembler] = ["FileCompiler", "ReferenceSet", "ClassSizes", "GiottoGenerator", "ECodeFile"],
        [Tdl] = ["ModuleContract", "TdlReferences"],
        [Shared] =
        [
            "ByteReader", "ByteWriter", "PortType", "ValueKind",
            "ConstValue", "IntegerValue", "RealValue", "BooleanValue", "StringValue",
        ],
    };

    /// <summary>TDL's format also holds the checksum of all formats, and the bytes of a constant and of a type.</summary>
    private static readonly string[] Exceptions =
    [
        "Compiler/Lf/Checking/ModuleChecker names Core/ECode/ECodeFormat",
        "Core/ECode/ByteReader names Core/ECode/ECodeFormat",
        "Core/ECode/ByteWriter names Core/ECode/ECodeFormat",
        "Core/Easm/EasmFile names Core/ECode/ECodeFormat",
        "Core/Easm/EasmFile names Core/ECode/ECodeReader",
        "Core/Easm/EasmFile names Core/ECode/ECodeWriter",
        "Core/XCode/XCodeWriter names Core/ECode/ECodeFormat",
        "Generators/Sources names Core/ECode/ECodeFormat",
    ];

    [TestMethod]
    public void TheLanguagesStayApart()
    {
        var dependencies = Dependencies.Of(
            ("Core", typeof(ECodeFile)),
            ("Compiler", typeof(FileCompiler)),
            ("Generators", typeof(GiottoGenerator)));
        var violations = Violations(dependencies).ToList();
        Assert.IsEmpty(violations.Except(Exceptions), string.Join('\n', violations.Except(Exceptions)));
        Assert.AreEqual("", string.Join('\n', Exceptions.Except(violations)), "These exceptions are not needed.");
    }

    internal static IEnumerable<string> Violations(Dependencies dependencies) =>
        from dependency in dependencies.All
        let user = PartOf(dependency.From)
        let used = PartOf(dependency.To)
        where user != Assembler && used != Shared && used != user
        select dependency.ToString();

    private static string PartOf(SourceType type) =>
        TypesOfPart.Keys.FirstOrDefault(part => TypesOfPart[part].Contains(type.Name))
        ?? PartOfFolder.GetValueOrDefault(type.Folder.Split('/')[0], Shared);
}
