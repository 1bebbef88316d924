using System.Text;
using Giotto.Cli;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests;

/// <summary>Sources as people save them, in every language.</summary>
[TestClass]
public sealed class SavedFileTests
{
    public static IEnumerable<string> Forms => SavedForms.All;

    [TestMethod]
    [DynamicData(nameof(Forms))]
    public void TheToolGivesTheSameResult(string form)
    {
        static string Result(string form)
        {
            using var folder = new TempFolder();
            var (paths, output) = (Save(folder, form), new StringWriter());
            Assert.AreEqual(0, Tool.Run(["compile", .. paths, "-o", folder.Root], output, output), output.ToString());
            Assert.AreEqual(0, Tool.Run(["run", .. paths[1..], "--simulate", "--for", "2ms", "--trace", folder["trace"]], output, output), output.ToString());
            return output + File.ReadAllText(folder["trace"])
                + string.Concat(Directory.GetFiles(folder.Root, "*.ecode").Order().Select(path => Convert.ToHexString(File.ReadAllBytes(path))));
        }

        var result = Result(form);
        Assert.AreEqual(Result("plain"), result);
        Assert.Contains("-15°C", result);
        Assert.Contains("Idle.class,°C–€", result);
    }

    // Roslyn may take any of these for UTF-8, and hand the generator a garbled text.
    [TestMethod]
    [DataRow("windows-1252")]
    [DataRow("utf-16 unmarked")]
    public void TheGeneratorReadsWhatTheBuildTaskReads(string form)
    {
        using var folder = new TempFolder();
        var paths = Save(folder, form);
        string Glue(Func<string, SourceFile> read) => string.Concat(new TestProject([.. paths.Select(read)]).Driver.GetRunResult().GeneratedTrees);

        var glue = Glue(path => new SourceFile(path, Encoding.UTF8.GetString(File.ReadAllBytes(path))));
        Assert.AreEqual(Glue(path => SourceReader.Read(path, [])!), glue);
        Assert.Contains("Idle", glue);
    }

    [TestMethod]
    [DataRow("\"", "\u201C", "'\u201C' (U+201C, a curly quote) cannot be used here. Use a straight one: \"")]
    [DataRow("'", "\u2018", "'\u2018' (U+2018, a curly quote)")]
    [DataRow("-", "\u2212", "'\u2212' (U+2212, a dash) cannot be used here. Use the plain minus: -")]
    [DataRow("class", "cl\u0430ss", "'\u0430' (U+0430, a Cyrillic letter)")]
    [DataRow("class", "cl\u00ADass", "The character (U+00AD, an invisible mark)")]
    [DataRow(";", "\u037E", "(U+037E, a Greek question mark)")]
    [DataRow("=", "\uFF1D", "(U+FF1D, a full-width form)")]
    [DataRow(":=", "\u2254", "(U+2254, a typeset sign) cannot be used here. Use the plain ':='.")]
    public void ALookAlikeIsTheFirstError(string plain, string alike, string says)
    {
        var sources = FourLanguages.Sources.Where(source => source.Text.Contains(plain, StringComparison.Ordinal)).ToList();
        Assert.IsNotEmpty(sources);
        foreach (var (name, text) in sources)
        {
            var errors = Compile.Diagnostics([new SourceFile(name, text.Replace(plain, alike, StringComparison.Ordinal))]).ToList();
            Assert.Contains(says, errors[0].Problem.Message, string.Join('\n', errors));
        }
    }

    [TestMethod]
    public void AnOutputIsWholeOrAsItWas()
    {
        using var folder = new TempFolder();
        var path = folder.Write("report.html", "old");
        Assert.ThrowsExactly<IOException>(() => OutputFile.Replace(path, stream =>
        {
            stream.Write(new byte[100_000]);
            throw new IOException("The disk is full.");
        }));
        Assert.AreEqual(("old", path), (File.ReadAllText(path), Directory.GetFiles(folder.Root).Single()));
        OutputFile.Replace(path, "new"u8.ToArray());
        Assert.AreEqual(("new", path), (File.ReadAllText(path), Directory.GetFiles(folder.Root).Single()));
    }

    private static string[] Save(TempFolder folder, string form) =>
    [
        .. FourLanguages.Sources.Select(source =>
        {
            File.WriteAllBytes(folder[source.Name], SavedForms.Save(source.Text, form));
            return folder[source.Name];
        }),
    ];
}
