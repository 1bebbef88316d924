using Giotto.Compiler.Source;
using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests;

[TestClass]
public sealed class SourceTests
{
    [TestMethod]
    [DataRow("\n")]
    [DataRow("\r")]
    [DataRow("\r\n")]
    public void EveryLineEndCountsOnce(string end)
    {
        var error = Compile.Tdl($"module M {{ // comment{end}{end}  const a = b;{end}}}").Diagnostics.Single();
        Assert.AreEqual(new LineColumn(3, 13), error.Start);
    }

    [TestMethod]
    [DataRow(" ")]
    [DataRow("\n")]
    public void TheLastSemicolonInBracesIsOptionalWhateverTheLayout(string gap)
    {
        const string Text =
            "module M { sensor int s; task t [1] { input int i; uses f(i);} start mode m [5] { task [1] t { i := s;} mode [1] n;} mode n [5] {} }";
        CollectionAssert.AreEqual(Compile.Module(Text).Bytes, Compile.Module(Text.Replace(";}", "}").Replace(" ", gap).Replace("}", gap + "}")).Bytes);
    }

    [TestMethod]
    public void ALongChainOfImportsNeedsNoDeepStack()
    {
        var modules = Enumerable.Range(0, 5_000).Select(index => $"module M{index} {{ import M{index + 1}; public const c = M{index + 1}.c; }}");
        var result = Compile.Tdl([.. modules, "module M5000 { public const c = 7; }"]);
        Assert.IsEmpty(result.Diagnostics);
        Assert.AreEqual("7", result.Modules[0].Code.Constants[0].Value.ToString());
    }

    [TestMethod]
    [DataRow("{")]
    [DataRow("(")]
    [DataRow("a.")]
    [DataRow("; ")]
    [DataRow("const a = b;\n")]
    [DataRow("/*")]
    [DataRow("sensor int s [")]
    public void RepeatedNonsenseEndsWithBoundedErrors(string piece)
    {
        var errors = Compile.Tdl($"module M {{ {string.Concat(Enumerable.Repeat(piece, 50_000))}").Diagnostics;
        Assert.IsInRange(1, Limits.DiagnosticsPerFile + 1, errors.Count);
    }

    [TestMethod]
    public void LimitsHaveTheirOwnCodes()
    {
        Assert.AreEqual("GIO0003", Compile.Tdl(new string(' ', Limits.FileSize + 1)).Diagnostics.Single().Problem.Code);
        Assert.AreEqual("GIO1008", Compile.Tdl($"module {new string('a', Limits.NameLength + 1)} {{ }}").Diagnostics.Single().Problem.Code);
        Assert.Contains("GIO0004", Compile.Tdl($"module M {{ const {string.Concat(Enumerable.Repeat("a = ;", 200))} }}")
            .Diagnostics.Select(item => item.Problem.Code));
    }

    [TestMethod]
    public void AModuleIsWithheldOnlyIfItOrAnImportHasErrors()
    {
        var result = Compile.Tdl("module Bad { start mode m [0] { } }", "module Near { import Bad; }", "module Far { import Near; }", "module Apart { }");
        Assert.AreEqual("Apart", result.Modules.Single().Code.Name);
    }

    [TestMethod]
    public void MutatedSourcesGiveErrorsOrSoundCode()
    {
        var random = new Random(2);
        var cases = Baseline.In("Listings").Select(row => new Baseline("Listings", (string)row[0]))
            .Concat(Baseline.In("Diagnostics").Select(row => new Baseline("Diagnostics", (string)row[0])))
            .Select(baseline => baseline.Sources)
            .Where(files => files[0].Path.EndsWith(".tdl", StringComparison.Ordinal))
            .ToList();
        var sound = cases.FindAll(files => Compile.Tdl(files).Diagnostics.Count == 0);
        for (var round = 0; round < Mutations.Rounds(3_000); round++)
        {
            var files = (round % 2 == 0 ? sound[round / 2 % sound.Count] : cases[random.Next(cases.Count)]).ToArray();
            var index = random.Next(files.Length);
            files[index] = new SourceFile(files[index].Path, Mutations.Mutate(files[index].Text, random));
            var result = Compile.Tdl(files);
            Assert.IsTrue(result.Diagnostics.Count > 0 || result.Modules.Count == files.Length, files[index].Text);
            Assert.IsTrue(
                result.Diagnostics.All(item => item.Span.End <= item.File.Text.Length && !item.Problem.Message.Contains("Expected ,")), files[index].Text);
            Assert.IsTrue(result.Modules.All(module => ECode.ECodeReader.Read(module.Bytes).Name == module.Code.Name), files[index].Text);
        }
    }
}
