using Microsoft.CodeAnalysis;

namespace Giotto.Generators.Binding;

/// <summary>
/// Chooses how a <c>#line</c> directive names a timing file. The symbols hold the text of generated code, which the
/// compiler's path map does not change, so a full path there would make a deterministic build differ by folder.
/// </summary>
internal static class LinePaths
{
    private static readonly char[] Separators = ['/', '\\'];

    /// <summary>A path that the compiler turns into the same name as it would the file's own.</summary>
    public static string Of(string path, Compilation compilation)
    {
        // The trees of a generator's initialization come last, and lie where its other output will.
        var generated = compilation.SyntaxTrees.LastOrDefault()?.FilePath;
        var resolver = compilation.Options.SourceReferenceResolver;
        if (generated is null || resolver?.NormalizePath(path, null) is not { } mapped || mapped == path)
        {
            return path;
        }

        // The compiler resolves and maps a directive's path once more, which spoils one such as './A.xg'.
        string[] choices = [mapped, Relative(generated, path)];
        return Array.Find(choices, choice => resolver.NormalizePath(choice, generated) == mapped) ?? mapped;
    }

    private static string Relative(string fromFile, string toFile)
    {
        var from = fromFile.Split(Separators);
        var to = toFile.Split(Separators);
        var shared = from.Take(from.Length - 1).Zip(to, string.Equals).TakeWhile(isSame => isSame).Count();
        return string.Join("/", Enumerable.Repeat("..", from.Length - 1 - shared).Concat(to.Skip(shared)));
    }
}
