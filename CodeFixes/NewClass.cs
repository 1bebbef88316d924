using Giotto.Generators;
using Giotto.Generators.Handover;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Giotto.CodeFixes;

/// <summary>Adds a class in a file of its own, beside the timing file.</summary>
internal static class NewClass
{
    private static readonly char[] Separators = ['/', '\\'];

    public static Project AddTo(Project project, IReadOnlyList<Repair> repairs, string lineEnd)
    {
        var parts = repairs[0].Method.Class.Split('.');
        var name = parts[^1];
        var scope = CSharpNames.Join(parts.Take(parts.Length - 1));

        // A class that is a module's must be partial, also if another module asked for it first.
        var keywords = repairs.Select(repair => repair.ClassKeywords).OrderBy(words => !words.Contains("partial")).First();
        string[] lines =
        [
            .. scope.Length > 0 ? [$"namespace {scope};", ""] : Array.Empty<string>(),
            $"/// <summary>The functions that {System.Security.SecurityElement.Escape(Path.GetFileName(repairs[0].TimingFile))} uses.</summary>",
            $"{keywords} {CSharpNames.Escape(name)}",
            "{",
            string.Join(lineEnd + lineEnd, Stubs.TextsOf(repairs)),
            "}",
            "",
        ];
        var root = SyntaxFactory.ParseCompilationUnit(string.Join(lineEnd, lines)).Tidied();
        var home = Path.GetDirectoryName(project.FilePath) ?? "";
        var folders = FoldersOf(repairs[0].TimingFile, home);
        var path = FreePath(project, Path.Combine([home, .. folders]), name);
        return project.AddDocument(Path.GetFileName(path), root, folders, path).Project;
    }

    // A timing file that is linked from elsewhere gets its class at the top, where the project will find that.
    private static string[] FoldersOf(string timingFile, string home)
    {
        var outer = home.Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        var inner = (Path.GetDirectoryName(timingFile) ?? "").Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        return inner.Take(outer.Length).SequenceEqual(outer) ? [.. inner.Skip(outer.Length)] : [];
    }

    private static string FreePath(Project project, string folder, string name) => Enumerable.Range(1, int.MaxValue)
        .Select(number => Path.Combine(folder, number == 1 ? $"{name}.cs" : $"{name}{number}.cs"))
        .First(path => !File.Exists(path) && !project.Documents.Any(file => string.Equals(file.FilePath, path, StringComparison.OrdinalIgnoreCase)));
}
