using Giotto.Cli.Projects;
using Giotto.Compiler;
using Giotto.Compiler.Source;
using Giotto.Diagnostics;
using Giotto.Text;

namespace Giotto.Cli.Tuning;

/// <summary>Where the tuned sources go: over the sources, or with all the other given files into a folder.</summary>
internal sealed class TunedFiles
{
    private readonly List<(string Source, string Target)> _files;

    /// <param name="words">The FILES of the command.</param>
    /// <param name="paths">The files that those stand for.</param>
    /// <param name="folder">Null for the places of the sources.</param>
    public TunedFiles(IEnumerable<string> words, List<string> paths, string? folder)
    {
        static string FolderOf(string path) => Directory.Exists(path)
            ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))
            : Path.GetDirectoryName(Path.GetFullPath(path))!;

        // Files on different drives have no folder in common.
        var root = words.Concat(paths).Select(FolderOf).Distinct().Select(Folders.Upwards)
            .Aggregate((common, above) => [.. common.Intersect(above, Folders.PathComparer)])
            .FirstOrDefault();
        string Within(string path) => root is null ? Path.GetFileName(path) : Path.GetRelativePath(root, path);

        _files = paths.ConvertAll(path => (path, folder is null ? path : Path.Combine(folder, Within(path))));
    }

    public bool AreTheSources => _files.TrueForAll(file => IsSame(file.Source, file.Target));

    /// <summary>Where the copies go.</summary>
    public IEnumerable<string> Copies =>
        _files.Where(file => !IsSame(file.Source, file.Target)).Select(file => file.Target);

    /// <summary>A target that is another of the given files, or that two of them would get.</summary>
    public string? FindClash()
    {
        var taken = _files.Select(file => Path.GetFullPath(file.Source)).ToHashSet(Folders.PathComparer);
        return Copies.FirstOrDefault(target => !taken.Add(Path.GetFullPath(target)));
    }

    /// <summary>Writes each file in one step. It begins only once all have been read and encoded.</summary>
    /// <returns>The paths of the edited files that it wrote.</returns>
    public List<string> Write(List<EditedSource> edited, List<Diagnostic> problems)
    {
        var edits = edited.ToDictionary(source => source.Original.Path);
        var contents = _files
            .Where(file => edits.ContainsKey(file.Source) || !IsSame(file.Source, file.Target))
            .Select(file => (file, ContentOf(file.Source, edits.GetValueOrDefault(file.Source), problems)))
            .ToList();
        List<string> written = [];
        foreach (var ((source, target), bytes) in contents.TakeWhile(_ => problems.Count == 0))
        {
            if (SourceWriter.Replace(target, bytes!) is { } reason)
            {
                problems.Add(Diagnostic.About(target, ProjectErrors.CannotWrite(reason)));
            }
            else if (edits.ContainsKey(source))
            {
                written.Add(target);
            }
        }

        return written;
    }

    private static bool IsSame(string first, string second) => Tracing.TraceDisk.AreSame(first, second);

    private static byte[]? ContentOf(string path, EditedSource? edit, List<Diagnostic> problems)
    {
        var limit = Math.Max(SourceReader.MostBytes, Limits.ECodeSize);
        var bytes = SourceReader.ReadBytes(path, limit, ProjectErrors.FileTooLarge(), problems);
        if (bytes is null || edit is null)
        {
            return bytes;
        }

        var content = SourceWriter.EncodeLike(bytes, edit.Original.Text, edit.Text);
        if (content is null)
        {
            var hasChanged = TextDecoder.Decode(bytes) != edit.Original.Text;
            var reason = hasChanged ? "it was changed while it was tuned" : SourceWriter.BadEncoding;
            problems.Add(Diagnostic.About(path, ProjectErrors.CannotWrite(reason)));
        }

        return content;
    }
}
