using Giotto.Compiler.Diagnostics;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl;
using Giotto.Compiler.XGiotto;
using Giotto.ECode;
using Giotto.XCode;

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

    public static List<XgCompilation> Programs(IEnumerable<SourceFile> files, bool allowsRaces = false) =>
        [.. files.Where(file => file.Path.EndsWith(".xg", StringComparison.Ordinal)).Select(file => XgCompiler.Compile(file, allowsRaces))];

    /// <summary>An xGiotto program that has no errors.</summary>
    public static CompiledProgram Program(string text, bool allowsRaces = false)
    {
        var result = XgCompiler.Compile(new SourceFile("P.xg", text), allowsRaces);
        Assert.IsNotNull(result.Program, $"{string.Join('\n', result.Diagnostics)}\n{text}");
        return result.Program;
    }

    public static IEnumerable<Diagnostic> Diagnostics(IReadOnlyList<SourceFile> files) =>
        Tdl(files).Diagnostics.Concat(Programs(files).SelectMany(result => result.Diagnostics));

    /// <summary>The <c>.ecode</c> files of sources in any language.</summary>
    public static IEnumerable<byte[]> Files(IReadOnlyList<SourceFile> files) =>
        Tdl(files).Modules.Select(module => module.Bytes).Concat(Programs(files).Select(result => XCodeWriter.Write(result.Program!.Code)));

    public static string Listing(byte[] file)
    {
        using var text = new StringWriter();
        if (XCodeReader.Recognizes(file))
        {
            new XCodeListing(XCodeReader.Read(file), text).Write();
        }
        else
        {
            ECodeListing.Write(ECodeReader.Read(file), text);
        }

        return text.ToString();
    }
}
