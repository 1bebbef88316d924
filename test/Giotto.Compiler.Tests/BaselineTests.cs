using System.Globalization;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests;

[TestClass]
public sealed class BaselineTests
{
    public static IEnumerable<object[]> DiagnosticCases => Baseline.In("Diagnostics");

    public static IEnumerable<object[]> BindingCases => Baseline.In("Bindings");

    public static IEnumerable<object[]> ListingCases => Baseline.In("Listings");

    public static IEnumerable<object[]> GlueCases => Baseline.In("Glue");

    [TestMethod]
    [DynamicData(nameof(DiagnosticCases))]
    public void Diagnostics(string name)
    {
        var baseline = new Baseline("Diagnostics", name);
        var diagnostics = Compile.Diagnostics(baseline.Sources);
        baseline.CompareMarks([.. diagnostics.Select(item =>
            new Mark(item.File.Path, item.Span, $"{(item.Problem.IsError ? "" : "warning ")}{item.Problem.Code}: {item.Problem.Message}"))]);
    }

    [TestMethod]
    [DynamicData(nameof(BindingCases))]
    public void Bindings(string name)
    {
        var baseline = new Baseline("Bindings", name);
        var project = new TestProject(baseline.Sources);
        Assert.IsEmpty(project.CompileTdl().Diagnostics);
        Assert.AreEqual("", string.Join('\n', project.CSharpProblems()), "A binding error must not bring errors in generated code with it.");
        baseline.CompareMarks([.. project.BindingDiagnostics.Select(MarkOf)]);
    }

    [TestMethod]
    public void TdlWarnings()
    {
        var baseline = new Baseline("Warnings", "Tdl.case");
        var project = new TestProject(baseline.Sources);
        Assert.IsEmpty(project.CompileTdl().Diagnostics);
        baseline.CompareMarks([.. project.Mistakes.Select(MarkOf)]);
    }

    [TestMethod]
    [DynamicData(nameof(ListingCases))]
    public void Listings(string name)
    {
        var baseline = new Baseline("Listings", name);
        Assert.IsEmpty(Compile.Diagnostics(baseline.Sources));
        baseline.CompareOutput("listing", string.Concat(Compile.Files(baseline.Sources).Select(Compile.Listing)));
    }

    [TestMethod]
    [DynamicData(nameof(GlueCases))]
    public void Glue(string name)
    {
        var baseline = new Baseline("Glue", name);
        var project = new TestProject(baseline.Sources);
        Assert.IsNotEmpty(project.LoadModules());
        baseline.CompareOutput("glue", AllGenerated(project));
    }

    [TestMethod]
    public void CultureChangesNoOutput()
    {
        static string Everything()
        {
            var project = new TestProject([.. Baseline.In("Glue").SelectMany(row => new Baseline("Glue", (string)row[0]).Sources)]);
            var listings = Baseline.In("Listings").SelectMany(row => Compile.Files(new Baseline("Listings", (string)row[0]).Sources))
                .Select(file => Compile.Listing(file) + Convert.ToHexString(file));
            var messages = Baseline.In("Diagnostics").SelectMany(row => Compile.Diagnostics(new Baseline("Diagnostics", (string)row[0]).Sources));
            return string.Join('\n', [AllGenerated(project), .. listings, .. messages]);
        }

        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        var invariant = Lines.Of(Everything());
        foreach (var culture in (string[])["fi-FI", "de-DE", "tr-TR", "ar-SA"])
        {
            CultureInfo.CurrentCulture = new CultureInfo(culture);
            Lines.AreEqual(invariant, Lines.Of(Everything()), culture);
        }
    }

    private static Mark MarkOf(Microsoft.CodeAnalysis.Diagnostic item) => new(
        item.Location.GetLineSpan().Path,
        new TextSpan(item.Location.SourceSpan.Start, item.Location.SourceSpan.End),
        $"{item.Id}: {item.GetMessage(CultureInfo.InvariantCulture)}");

    private static string AllGenerated(TestProject project) => string.Concat(project.Driver.GetRunResult().Results[0].GeneratedSources
        .Where(source => source.HintName.EndsWith(".g.cs", StringComparison.Ordinal))
        .Select(source => $"//// {source.HintName}\n{source.SourceText}"));
}
