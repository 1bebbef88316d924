using System.Text.RegularExpressions;
using Giotto.Compiler.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Testing;

namespace Giotto.Compiler.Tests.Analyzers;

/// <summary>Gives Microsoft.CodeAnalysis.Testing the files of a text in the form of a baseline.</summary>
internal static partial class FixProject
{
    // Those checks expect all diagnostics to go when a C# file is marked, but the errors in timing files stay.
    public const TestBehaviors Behaviors = TestBehaviors.SkipGeneratedSourcesCheck | TestBehaviors.SkipSuppressionCheck | TestBehaviors.SkipGeneratedCodeCheck;

    /// <summary>The default would download reference assemblies.</summary>
    public static ReferenceAssemblies NoPackages { get; } = new("net10.0");

    /// <param name="state">What to fill.</param>
    /// <param name="files">The files, with marks.</param>
    /// <param name="timingFilesOf">An earlier state, whose timing files this one has without their marks.</param>
    public static void Fill(SolutionState state, string files, string? timingFilesOf = null)
    {
        state.InheritanceMode = StateInheritanceMode.Explicit;
        state.MarkupHandling = MarkupMode.Allow;
        state.AdditionalReferences.AddRange(CSharpProject.Framework);
        state.AnalyzerConfigFiles.Add(("/.globalconfig", "is_global = true\nbuild_property.RootNamespace = App\nend_of_line = lf\n"));
        state.Sources.Add(("Check.cs", TestProject.GeneratorCheck.Text));
        state.Sources.Add(("Usings.g.cs", "global using System; global using System.Threading; global using System.Threading.Tasks; global using Giotto;"));
        foreach (var file in Baseline.Split(files + "\n").Where(CSharpProject.IsCSharp))
        {
            state.Sources.Add((file.Path.Replace('/', Path.DirectorySeparatorChar), file.Text));
        }

        foreach (var file in Baseline.Split(timingFilesOf ?? files).Where(file => !CSharpProject.IsCSharp(file)))
        {
            state.AdditionalFiles.Add((file.Path, timingFilesOf is null ? file.Text : WithoutMarks(file.Text)));
        }
    }

    public static string WithoutMarks(string text) => Mark().Replace(text, "$1");

    /// <summary>Puts the project into the folder from which the library counts a file's folders.</summary>
    public static Solution Locate(Solution solution, ProjectId project) => solution.WithProjectFilePath(project, "/0/App.csproj");

    [GeneratedRegex(@"\{\|GIO\d+:(.*?)\|\}")]
    private static partial Regex Mark();
}
