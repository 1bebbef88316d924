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
        //// D.easm
        ret
        //// E.lf
        MODULE E; END E.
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

    // Each build of a command line has a driver of its own.
    [TestMethod]
    public void AnotherBuildParsesOnlyWhatChanged()
    {
        var files = _project.Texts.Select(text => new SourceFile($"/another/{text.Path}", text.GetText()!.ToString())).ToList();
        List<object> Parsed() =>
            [.. new TestProject(files).Driver.GetRunResult().Results[0].TrackedSteps[Steps.Parse].Select(run => run.Outputs.Single().Value)];

        var first = Parsed();
        files[0] = new SourceFile(files[0].Path, files[0].Text + " ");
        Assert.AreEqual((5, 4), (first.Count, Parsed().Intersect(first, ReferenceEqualityComparer.Instance).Count()));
    }

    [TestMethod]
    public void AGeneratorThatThrowsFailsTheBuild()
    {
        _project.Driver.AddAdditionalTexts([new Unreadable()]).RunGeneratorsAndUpdateCompilation(_project.Input, out var output, out var warnings);
        Assert.AreEqual("CS8785", warnings.Single().Id);
        Assert.Contains("TheGiottoGeneratorDidNotRun", string.Concat(output.GetDiagnostics().Where(item => item.Severity == DiagnosticSeverity.Error)));
    }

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

    private sealed class Unreadable : AdditionalText
    {
        public override string Path => "F.tdl";

        public override Microsoft.CodeAnalysis.Text.SourceText GetText(CancellationToken cancellationToken = default) => throw new InvalidOperationException();
    }
}
