using Giotto.Generators.Handover;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Giotto.CodeFixes;

/// <summary>Carries out what the generator has planned.</summary>
internal static class Repairs
{
    public static async Task<Solution> ApplyAsync(Project project, IReadOnlyList<Repair> repairs, CancellationToken cancellation)
    {
        var compilation = (await project.GetCompilationAsync(cancellation).ConfigureAwait(false))!;
        var edits = new Edits(project.Solution);
        foreach (var ofTarget in repairs.Where(repair => repair.Kind != RepairKind.AddClass).GroupBy(repair => repair.Target(compilation)))
        {
            if (ofTarget.Key is MethodDeclarationSyntax method)
            {
                edits.Change(method, current => SignatureCorrection.Apply(current, ofTarget.First()));
            }
            else if (ofTarget.Key is TypeDeclarationSyntax type)
            {
                edits.Change(type, current => Stubs.AddTo(current, ofTarget, Layout.LineEndOf(type.SyntaxTree)));
            }
        }

        var changed = edits.Apply().GetProject(project.Id)!;
        var lineEnd = Layout.LineEndOf(compilation.SyntaxTrees.FirstOrDefault(file => !Notes.IsGenerated(file)));
        foreach (var ofClass in repairs.Where(repair => repair.Kind == RepairKind.AddClass).GroupBy(repair => repair.Method.Class))
        {
            changed = NewClass.AddTo(changed, [.. ofClass], lineEnd);
        }

        return changed.Solution;
    }
}
