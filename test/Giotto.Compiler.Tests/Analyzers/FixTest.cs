using Giotto.Generators;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Testing;

namespace Giotto.Compiler.Tests.Analyzers;

/// <summary>
/// A project before and after a code fix, with the generator running. Each state must have exactly the diagnostics that are
/// marked in it, so a fixed one without marks binds and compiles.
/// </summary>
internal sealed class FixTest<TAnalyzer, TFix> : CSharpCodeFixTest<TAnalyzer, TFix, DefaultVerifier>
    where TAnalyzer : DiagnosticAnalyzer, new()
    where TFix : CodeFixProvider, new()
{
    public FixTest(string before, string after)
    {
        ReferenceAssemblies = FixProject.NoPackages;
        TestBehaviors = FixProject.Behaviors;
        FixProject.Fill(TestState, before);
        FixProject.Fill(FixedState, after, timingFilesOf: before);
        SolutionTransforms.Add(FixProject.Locate);
    }

    protected override IEnumerable<Type> GetSourceGenerators() => [typeof(GiottoGenerator)];

    protected override ParseOptions CreateParseOptions() => new CSharpParseOptions(LanguageVersion.CSharp12);
}
