using System.Text.RegularExpressions;
using Giotto.Compiler.Source;

namespace Giotto.Compiler.Tests.Support;

/// <summary>A message about a place in one of a baseline's files.</summary>
internal sealed record Mark(string Path, TextSpan Span, string Text);

/// <summary>
/// A file of sources, each after a line "//// name", with each diagnostic under its source line in a line that begins with "//@".
/// With GIOTTO_UPDATE_BASELINES=1 the tests rewrite what they would compare with.
/// </summary>
internal sealed partial class Baseline(string folder, string name)
{
    private readonly string _path = Path.Combine(Folder(folder), name);

    public IReadOnlyList<SourceFile> Sources =>
        Split(string.Concat(File.ReadLines(_path).Where(line => !line.StartsWith("//@", StringComparison.Ordinal)).Select(line => line + "\n")));

    public static IEnumerable<object[]> In(string folder) =>
        Directory.GetFiles(Folder(folder), "*.case").Order().Select(path => new object[] { Path.GetFileName(path) });

    public static string Folder(string folder) => Repository.PathOf("test", "Giotto.Compiler.Tests", "Baselines", folder);

    public static IReadOnlyList<SourceFile> Split(string text) =>
        [.. Header().Split(text.ReplaceLineEndings("\n")).Skip(1).Chunk(2).Select(pair => new SourceFile(pair[0], pair[1]))];

    public void CompareMarks(IReadOnlyList<Mark> marks)
    {
        var lines = new List<string>();
        foreach (var file in Sources)
        {
            lines.Add($"//// {file.Path}");
            foreach (var (index, line) in Lines.Of(file.Text + "$").SkipLast(1).Index())
            {
                lines.Add(line);
                foreach (var mark in marks.Where(mark => mark.Path == file.Path && file.Locate(mark.Span.Start).Line == index + 1))
                {
                    var column = file.Locate(mark.Span.Start).Column;
                    var shown = file.Text.Substring(mark.Span.Start, mark.Span.Length).Split('\n')[0];
                    lines.Add($"//@ {column}:[{shown}] {mark.Text}");
                }
            }
        }

        Assert.HasCount(marks.Count, lines.Where(line => line.StartsWith("//@", StringComparison.Ordinal)), string.Join('\n', marks));
        Compare(_path, lines);
    }

    public void CompareOutput(string extension, string text) => Compare(Path.ChangeExtension(_path, extension), Lines.Of(text));

    private static void Compare(string path, IReadOnlyList<string> lines)
    {
        if (Environment.GetEnvironmentVariable("GIOTTO_UPDATE_BASELINES") == "1")
        {
            File.WriteAllText(path, string.Join('\n', lines) + "\n");
        }

        Lines.AreEqual(File.ReadLines(path), lines, "If this is right, run the tests with GIOTTO_UPDATE_BASELINES=1.");
    }

    [GeneratedRegex(@"^//// (.+)\n", RegexOptions.Multiline)]
    private static partial Regex Header();
}
