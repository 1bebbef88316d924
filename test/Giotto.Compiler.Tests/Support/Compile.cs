using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl;
using Giotto.Compiler.XGiotto;
using Giotto.Diagnostics;

namespace Giotto.Compiler.Tests.Support;

internal static class Compile
{
    public static TdlCompilation Tdl(IEnumerable<SourceFile> files) => TdlCompiler.Compile(
        files.Where(file => file.Path.EndsWith(".tdl", StringComparison.Ordinal)).Select(TdlCompiler.Parse), []);

    public static TdlCompilation Tdl(params string[] texts) => Tdl(texts.Select((text, index) => new SourceFile($"{index}.tdl", text)));

    /// <summary>The one module of a text that has no errors.</summary>
    public static CompiledModule Module(string text)
    {
        var result = Tdl(text);
        Assert.AreEqual("", string.Join('\n', result.Diagnostics));
        return result.Modules.Single();
    }

    /// <summary>An xGiotto program that has no errors.</summary>
    public static CompiledProgram Program(string text, bool allowsRaces = false)
    {
        var result = XgCompiler.Compile(new SourceFile("P.xg", text), allowsRaces);
        Assert.IsNotNull(result.Program, $"{string.Join('\n', result.Diagnostics)}\n{text}");
        return result.Program;
    }

    /// <summary>Compiles sources in any language together, as the build does.</summary>
    public static (FileCompiler Compiler, IReadOnlyList<(string Name, byte[] Bytes)> Files) All(IEnumerable<SourceFile> files, bool allowsRaces = false)
    {
        var compiler = new FileCompiler(allowsRaces);
        files.Where(file => !file.Path.EndsWith(".cs", StringComparison.Ordinal)).ToList().ForEach(compiler.Add);
        return (compiler, compiler.Compile());
    }

    public static IEnumerable<Diagnostic> Diagnostics(IReadOnlyList<SourceFile> files) => All(files).Compiler.Diagnostics;

    /// <summary>The <c>.ecode</c> files of sources in any language.</summary>
    public static IEnumerable<byte[]> Files(IReadOnlyList<SourceFile> files) => All(files).Files.Select(file => file.Bytes);

    public static string Listing(byte[] file) => ECodeFile.Listing(ECodeFile.Read(file));
}
