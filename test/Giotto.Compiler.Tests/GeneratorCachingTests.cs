using Giotto.Compiler.Source;
using Giotto.Compiler.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using static Giotto.Generators.GiottoGenerator;

namespace Giotto.Compiler.Tests;

/// <summary>Which steps run again after each kind of edit.</summary>
[TestClass]
public sealed class GeneratorCachingTests
{
    private const string Code = "partial class A { static void F(ref int o) => o = 1; } partial class B { static void G(int i) { } }"
        + " partial class C { static int F(int n) => n; }";

    private readonly TestProject _project = new($$"""
        //// A.tdl
        module A { public task t { output int o; uses f(o); } start mode m [5ms] { task [1] t(); } }
        //// B.tdl
        module B { import A; task u { input int i; uses g(i); } start mode m [5ms] { task [1] u(A.t.o); } }
        //// C.xg
        program C { port int n; task t() output (int n) { n = f(n) } }
        //// Code.cs
        {{Code}}
        """);

    [TestMethod]
    public void EditingAMethodBodyRunsOnlyTheBinder() => Assert.AreEqual((0, 0, 0), Reruns(EditCode(Code.Replace("o = 1", "o = 2"))));

    [TestMethod]
    public void MakingAMethodAnInstanceOneEmitsItsModuleAgain() =>
        Assert.AreEqual((0, 0, 1), Reruns(EditCode(Code.Replace("static void G", "void G"))));

    [TestMethod]
    public void EditingAModeEmitsOnlyThatModule() => Assert.AreEqual((1, 1, 1), Reruns(EditSource("5ms", "6ms")));

    [TestMethod]
    public void EditingAnInterfaceEmitsItsClientsToo() => Assert.AreEqual((1, 1, 2), Reruns(EditSource("public task", "public const c = 1; public task")));

    [TestMethod]
    public void SavingAFileUnchangedRunsNothing() => Assert.AreEqual((0, 0, 0), Reruns(EditSource("5ms", "5ms")));

    [TestMethod]
    public void EditingAProgramEmitsOnlyThat() => Assert.AreEqual((1, 0, 1), Reruns(EditSource("f(n)", "f(n) + 1", file: 2)));

    private static (int Parsed, int Compiled, int Emitted) Reruns(GeneratorDriver driver)
    {
        int Count(string step) => driver.GetRunResult().Results[0].TrackedSteps[step]
            .SelectMany(run => run.Outputs).Count(output => output.Reason != IncrementalStepRunReason.Cached);

        return (Count(Steps.Parse), Count(Steps.Compile), Count(Steps.Emit));
    }

    private GeneratorDriver EditCode(string text)
    {
        var old = _project.Input.SyntaxTrees.First();
        return _project.Driver.RunGenerators(
            _project.Input.ReplaceSyntaxTree(old, CSharpSyntaxTree.ParseText(text, (CSharpParseOptions)old.Options, old.FilePath)));
    }

    private GeneratorDriver EditSource(string from, string to, int file = 0)
    {
        var old = _project.Texts[file];
        var edited = new TestProject.Text(new SourceFile(old.Path, old.GetText()!.ToString().Replace(from, to)));
        return _project.Driver.ReplaceAdditionalText(old, edited).RunGenerators(_project.Input);
    }
}
