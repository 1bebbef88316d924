using Giotto.Compiler;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl.Formatting;
using Giotto.Diagnostics;
using Giotto.Text;

namespace Giotto.Cli;

/// <summary>Formats a file on disk, in the encoding that it has.</summary>
internal static class FileFormatter
{
    /// <returns>Whether the file was untidy, and has been tidied if <paramref name="writes"/> is set.</returns>
    public static bool Format(string path, bool writes, List<Diagnostic> problems)
    {
        if (!FileCompiler.IsSource(path))
        {
            problems.Add(Diagnostic.About(path, ProjectErrors.UnknownFileKind([".tdl"])));
            return false;
        }

        if (SourceReader.ReadBytes(path, SourceReader.MostBytes, ProjectErrors.FileTooLarge(), problems) is not { } bytes
            || FileCompiler.ExtensionOf(path) != ".tdl")
        {
            return false;
        }

        var source = new SourceFile(path, TextDecoder.Decode(bytes));
        var (tidy, errors) = TdlFormatter.Format(source);
        problems.AddRange(errors);
        if (tidy is null || tidy == source.Text)
        {
            return false;
        }

        var failure = !writes ? null
            : SourceWriter.EncodeLike(bytes, source.Text, tidy) is { } content ? SourceWriter.Replace(path, content)
            : SourceWriter.BadEncoding;
        if (failure is not null)
        {
            problems.Add(Diagnostic.About(path, ProjectErrors.CannotWrite(failure)));
        }

        return failure is null;
    }
}
