using System.Collections.Immutable;
using Giotto.Generators;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeRefactorings;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Testing;

namespace Giotto.Compiler.Tests.Analyzers;

/// <summary>A project before and after a refactoring. As in an editor, the workspace itself runs the generator.</summary>
internal sealed class RefactoringTest<TRefactoring> : CSharpCodeRefactoringTest<TRefactoring, DefaultVerifier>
    where TRefactoring : CodeRefactoringProvider, new()
{
    public RefactoringTest(string before, string after)
    {
        ReferenceAssemblies = FixProject.NoPackages;
        TestBehaviors = FixProject.Behaviors;
        FixProject.Fill(TestState, FixProject.WithoutMarks(before));
        FixProject.Fill(FixedState, after, timingFilesOf: before);
        SolutionTransforms.Add(FixProject.Locate);
        SolutionTransforms.Add((solution, project) => solution.AddAnalyzerReference(project, new Generator()));
    }

    private sealed class Generator : AnalyzerReference
    {
        private readonly ImmutableArray<ISourceGenerator> _generators = [new GiottoGenerator().AsSourceGenerator()];

        public override string? FullPath => null;

        public override object Id => this;

        public override ImmutableArray<DiagnosticAnalyzer> GetAnalyzers(string language) => [];

        public override ImmutableArray<DiagnosticAnalyzer> GetAnalyzersForAllLanguages() => [];

        public override ImmutableArray<ISourceGenerator> GetGenerators(string language) => _generators;
    }
}
