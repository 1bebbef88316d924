using Giotto.Compiler.Tests.Support;
using Giotto.Generators.Analyzers;
using Microsoft.CodeAnalysis.CSharp;

namespace Giotto.Compiler.Tests.Analyzers;

/// <summary>The warnings themselves are in the baselines of the folder Functions.</summary>
[TestClass]
public sealed class WarningTests
{
    private const string Module = """
        //// M.tdl
        module M { task t { output int o; uses f(o); } start mode m [5ms] { task [1] t(); } }
        //// M.cs

        """;

    [TestMethod]
    public void ASumOfThousandsOfTermsIsReadToItsFirst()
    {
        var sum = string.Concat(Enumerable.Repeat(" + o", 5000));
        var project = new TestProject($"{Module}partial class M {{ static void F(ref int o) => o = Environment.TickCount{sum}; }}");
        Assert.AreEqual("GIO8103", project.Analyze(new FunctionAnalyzer()).Single().Id);
    }

    // An editor may run the generator only when a file is saved.
    [TestMethod]
    [DataRow("partial class M { static void F(ref int o) => o = Environment.TickCount; }")]
    [DataRow("partial class M { static void F(int o) { } }")]
    [DataRow("partial class M { }")]
    public void NotesThatAreOutOfDateAreIgnored(string before)
    {
        var project = new TestProject(Module + before);
        Assert.HasCount(1, project.Analyze(new FunctionAnalyzer(), new RepairAnalyzer()));
        var old = project.Input.SyntaxTrees.First();
        foreach (var after in (string[])["partial class M { static void F(ref int o) { } }", "partial class M { int F; }"])
        {
            var edited = project.Output.ReplaceSyntaxTree(old, CSharpSyntaxTree.ParseText(after, (CSharpParseOptions)old.Options, old.FilePath));
            Assert.IsEmpty(TestProject.Analyze(edited, new FunctionAnalyzer(), new RepairAnalyzer()));
        }
    }

    [TestMethod]
    public void HalfTypedCodeBreaksNoAnalyzer()
    {
        var files = new Baseline("Functions", "Fields.case").Sources;
        var project = new TestProject(files);
        var old = project.Input.SyntaxTrees.First();
        var text = old.ToString();
        var random = new Random(1);
        for (var run = 0; run < 40; run++)
        {
            var damaged = text.Remove(random.Next(text.Length - 20), random.Next(1, 20));
            var edited = project.Output.ReplaceSyntaxTree(old, CSharpSyntaxTree.ParseText(damaged, (CSharpParseOptions)old.Options, old.FilePath));
            var crashes = TestProject.Analyze(edited, new FunctionAnalyzer()).Where(item => item.Id == "AD0001");
            Assert.AreEqual("", string.Join('\n', crashes), damaged);
        }
    }
}
