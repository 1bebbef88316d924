using Giotto.Diagnostics;
using Microsoft.Build.Utilities;

namespace Giotto.Tasks;

/// <summary>Keeps the warnings of a target in a file, which exists only while there are some.</summary>
internal static class StoredWarnings
{
    public static void Write(string? path, IEnumerable<Diagnostic> diagnostics)
    {
        if (path is not { Length: > 0 })
        {
            return;
        }

        List<string> lines = [.. diagnostics.Where(item => !item.Problem.IsError).Select(LineOf)];
        if (lines.Count > 0)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.WriteAllLines(path, lines);
        }
        else if (File.Exists(path))
        {
            File.Delete(path);
        }
    }

    public static void Repeat(string path, TaskLoggingHelper log)
    {
        foreach (var line in File.ReadAllLines(path))
        {
            if (line.Split('\t') is not [var code, var file, var place, var message])
            {
                continue;
            }

            int[] at = [.. $"{place},,,".Split(',').Select(text => int.TryParse(text, out var number) ? number : 0)];
            log.LogWarning(null, code, null, Unescape(file), at[0], at[1], at[2], at[3], "{0}", Unescape(message));
        }
    }

    private static string LineOf(Diagnostic item) => string.Join(
        "\t",
        item.Problem.Code,
        Escape(item.File.Path),
        FormattableString.Invariant($"{item.Start.Line},{item.Start.Column},{item.End.Line},{item.End.Column}"),
        Escape(item.Problem.Message));

    private static string Escape(string text) =>
        text.Replace("%", "%25").Replace("\t", "%09").Replace("\n", "%0A").Replace("\r", "%0D");

    private static string Unescape(string text) => Uri.UnescapeDataString(text);
}
