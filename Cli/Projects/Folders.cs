using System.Text.RegularExpressions;
using Giotto.Text;

namespace Giotto.Cli.Projects;

/// <summary>Finds files as MSBuild does. All paths are full paths, and a folder that cannot be read is empty.</summary>
internal static class Folders
{
    /// <summary>Tells paths apart as the platform's usual file system does.</summary>
    public static StringComparer PathComparer { get; } = IgnoresCase ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

    private static bool IgnoresCase => OperatingSystem.IsWindows() || OperatingSystem.IsMacOS();

    /// <summary>The files directly in a folder.</summary>
    public static List<string> FilesIn(string folder) => [.. Entries(folder).OfType<FileInfo>().Select(file => file.FullName)];

    /// <summary>
    /// The files below a folder that the SDK would take. That leaves out folders whose names begin with a dot,
    /// and bin and obj in this folder or beside a project.
    /// </summary>
    public static List<string> SourcesBelow(string folder) => Below(folder, takesAll: false);

    /// <summary>Whether the project in a folder would take a file if it were saved.</summary>
    public static bool WouldTake(string folder, string path) => Path.IsPathRooted(path)
        && Upwards(path).Contains(folder, PathComparer)
        && !Path.GetRelativePath(folder, path).Split(Path.DirectorySeparatorChar)[..^1]
            .Where((name, depth) => IsLeftOut(name, holdsOutput: depth == 0)).Any();

    /// <summary>A folder and those above it.</summary>
    public static IEnumerable<string> Upwards(string? folder)
    {
        for (; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            yield return folder;
        }
    }

    /// <summary>The files that match a path with wildcards. A path without any stands for itself.</summary>
    public static IEnumerable<string> Expand(string pattern) => pattern.AsSpan().IndexOfAny('*', '?') is >= 0 and var first
        ? Below(Path.GetDirectoryName(pattern[..first] + "_")!, takesAll: true).Where(Matcher(pattern))
        : [pattern];

    public static Func<string, bool> Matcher(string pattern)
    {
        var expression = Regex.Escape(pattern.Replace('\\', '/'))
            .Replace(@"\*\*/", "(.*/)?", StringComparison.Ordinal)
            .Replace(@"\*\*", ".*", StringComparison.Ordinal)
            .Replace(@"\*", "[^/]*", StringComparison.Ordinal)
            .Replace(@"\?", "[^/]", StringComparison.Ordinal);
        var regex = new Regex($"^{expression}$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
        return path => regex.IsMatch(path.Replace('\\', '/'));
    }

    private static bool IsLeftOut(string folder, bool holdsOutput) =>
        folder.StartsWith('.') || (holdsOutput && folder.ToLowerInvariant() is "bin" or "obj");

    private static List<string> Below(string root, bool takesAll)
    {
        List<string> files = [];
        HashSet<string> linkTargets = new(PathComparer);
        void Visit(string folder)
        {
            var entries = Entries(folder);
            var holdsOutput = folder == root || entries.Exists(entry => ProjectFile.IsProject(entry.Name));
            foreach (var entry in entries)
            {
                if (entry is FileInfo)
                {
                    files.Add(entry.FullName);
                }
                else if ((takesAll || !IsLeftOut(entry.Name, holdsOutput)) && !LeadsBack(entry, linkTargets))
                {
                    Visit(entry.FullName);
                }
            }
        }

        Visit(root);
        return files;
    }

    // A link to a folder above it, or to one that another link has led to, could be followed for ever.
    private static bool LeadsBack(FileSystemInfo folder, HashSet<string> linkTargets)
    {
        try
        {
            return folder.ResolveLinkTarget(returnFinalTarget: true) is { } link
                && Path.TrimEndingDirectorySeparator(link.FullName) is var target
                && (Upwards(folder.FullName).Contains(target, PathComparer) || !linkTargets.Add(target));
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            return true;
        }
    }

    private static List<FileSystemInfo> Entries(string folder)
    {
        try
        {
            return [.. new DirectoryInfo(folder).EnumerateFileSystemInfos().OrderBy(entry => entry.Name, StringComparer.Ordinal)];
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            return [];
        }
    }
}
