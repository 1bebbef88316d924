using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.ECode;

namespace Giotto.Compiler.Tests.Support;

internal static class Compile
{
    public static TdlCompilation Tdl(IEnumerable<SourceFile> files) => TdlCompiler.Compile(files.Select(ParsedTdl.Parse), []);

    public static TdlCompilation Tdl(params string[] texts) => Tdl(texts.Select((text, index) => new SourceFile($"{index}.tdl", text)));

    /// <summary>The one module of a text that has no errors.</summary>
    public static CompiledModule Module(string text)
    {
        var result = Tdl(text);
        Assert.AreEqual("", string.Join('\n', result.Diagnostics));
        return result.Modules.Single();
    }

    public static string Listing(ECodeModule module)
    {
        using var text = new StringWriter();
        ECodeListing.Write(module, text);
        return text.ToString();
    }
}
