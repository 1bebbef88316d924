using Giotto.Compiler.Source;

namespace Giotto.Diagnostics;

internal sealed record Diagnostic(SourceFile File, TextSpan Span, Problem Problem)
{
    public LineColumn Start => File.Locate(Span.Start);

    public LineColumn End => File.Locate(Span.End);

    /// <summary>A problem with a file as a whole.</summary>
    public static Diagnostic About(string path, Problem problem) => new(new SourceFile(path, ""), default, problem);

    /// <summary>The form that MSBuild and editors recognise.</summary>
    public override string ToString() =>
        $"{File.Path}({Start.Line},{Start.Column}): {(Problem.IsError ? "error" : "warning")} {Problem.Code}: {Problem.Message}";
}
