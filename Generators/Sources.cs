using System.Text;
using Giotto.Compiler;
using Giotto.Compiler.Source;
using Giotto.ECode;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace Giotto.Generators;

/// <summary>The timing files of a project, as the first steps of the pipeline.</summary>
internal static class Sources
{
    /// <summary>In characters of source, over all projects that the compiler server builds.</summary>
    private const int CacheCapacity = Limits.FileSize;

    // Roslyn's own cache lasts for one build, so without this one an edit of C# alone would parse every file again.
    // What it holds is never changed.
    private static readonly Dictionary<string, (SourceFile File, object? Result)> Cache = [];
    private static long _cacheSize;

    public static IncrementalValuesProvider<T> Parsed<T>(this IncrementalGeneratorInitializationContext context, string extension, Func<SourceFile, T> parse) =>
        context.Files([extension]).Select((file, _) => Cached(file, parse)).WithTrackingName(GiottoGenerator.Steps.Parse);

    /// <summary>Changes with the text of any file.</summary>
    public static IncrementalValueProvider<int> Checksum(
        this IncrementalGeneratorInitializationContext context, IEnumerable<string> extensions) => context.Files(extensions)
        .Select((file, _) => Fnv.Checksum(Encoding.UTF8.GetBytes(file.Text))).Collect()
        .Select((sums, _) => sums.Aggregate(0, (all, one) => unchecked(all + one)));

    private static IncrementalValuesProvider<SourceFile> Files(this IncrementalGeneratorInitializationContext context, IEnumerable<string> extensions) =>
        context.AdditionalTextsProvider
            .Where(file => extensions.Any(extension => file.Path.EndsWith(extension, StringComparison.OrdinalIgnoreCase)))
            .Select((file, cancellation) => Read(file.Path, file.GetText(cancellation)));

    // Roslyn's guess at a file that is not UTF-8 depends on the platform. Such a file is read as the build task reads it.
    private static SourceFile Read(string path, SourceText? decoded)
    {
        var text = decoded?.ToString() ?? "\0";
        var isGarbled = text.IndexOfAny(['\0', '\uFFFD']) >= 0 || decoded?.Encoding is { CodePage: not (1252 or 1200 or 1201 or 12000 or 20127 or 65001) };
        return (isGarbled ? SourceReader.Read(path, []) : null) ?? new SourceFile(path, text);
    }

    private static T Cached<T>(SourceFile file, Func<SourceFile, T> parse)
    {
        lock (Cache)
        {
            if (Cache.TryGetValue(file.Path, out var entry) && entry.File.Equals(file))
            {
                return (T)entry.Result!;
            }
        }

        var result = parse(file);
        lock (Cache)
        {
            _cacheSize += file.Text.Length - (Cache.TryGetValue(file.Path, out var old) ? old.File.Text.Length : 0);
            if (_cacheSize > CacheCapacity)
            {
                Cache.Clear();
                _cacheSize = file.Text.Length;
            }

            Cache[file.Path] = (file, result);
        }

        return result;
    }
}
