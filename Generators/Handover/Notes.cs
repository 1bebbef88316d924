using Microsoft.CodeAnalysis;

namespace Giotto.Generators.Handover;

/// <summary>
/// What the generator has learnt of a project's functions, for the analyzers and the code fixes. They can see nothing of a
/// generator but its output, so the notes travel as comments in a generated file, which adds nothing to the assembly.
/// </summary>
internal sealed record Notes(EquatableArray<FunctionUse> Uses, EquatableArray<Repair> Repairs)
{
    public const string FileName = "GiottoFunctions.notes.cs";

    public static Notes None { get; } = new(new([]), new([]));

    public static Notes In(Compilation compilation, CancellationToken cancellation) =>
        compilation.SyntaxTrees.LastOrDefault(tree => tree.FilePath.EndsWith(FileName, StringComparison.Ordinal)) is { } file
            ? NotesFormat.Read(file.GetText(cancellation).ToString())
            : None;

    /// <summary>Whether a file is a tool's and not the user's, by the comment with which such files begin.</summary>
    public static bool IsGenerated(SyntaxTree? tree) =>
        tree is null
        || tree.FilePath.EndsWith(".g.cs", StringComparison.Ordinal)
        || tree.GetRoot().GetLeadingTrivia().Take(4).Any(trivia => trivia.ToString().Contains("<auto"));

    public static Notes Join(IReadOnlyList<Notes> modules)
    {
        var uses = modules.SelectMany(module => module.Uses).ToEquatable();
        var repairs = modules.SelectMany(module => module.Repairs).ToList();

        // A method that serves one function rightly must stay as it is. Any other is better corrected than overloaded.
        HashSet<MethodKey> bound = repairs.Count == 0 ? [] : [.. uses.Select(use => use.Method)];
        var chosen = repairs
            .Where(repair => repair.Kind != RepairKind.CorrectMethod || !bound.Contains(repair.Method))
            .GroupBy(repair => (repair.Need, repair.Method.Class))
            .Select(choices => choices.OrderBy(repair => repair.Kind != RepairKind.CorrectMethod).First());
        return new Notes(uses, chosen.ToEquatable());
    }
}
