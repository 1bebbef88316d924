using Giotto.Compiler.Source;

namespace Giotto.Diagnostics;

internal sealed record Diagnostic(SourceFile File, TextSpan Span, Problem Problem)
{
    /// <summary>Stands for a file where a flag is wrong. It has no lines.</summary>
    public const string CommandLine = "command line";

    public LineColumn Start => File.Locate(Span.Start);

    public LineColumn End => File.Locate(Span.End);

    /// <summary>A problem with a file as a whole.</summary>
    public static Diagnostic About(string path, Problem problem) => new(new SourceFile(path, ""), default, problem);

    public static Diagnostic AtLine(SourceFile file, int line, Problem problem) => new(file, new TextSpan(file.StartOf(line), file.StartOf(line)), problem);

    /// <summary>The form that MSBuild and editors recognise.</summary>
    public override string ToString()
    {
        var place = File.Path == CommandLine ? CommandLine : $"{File.Path}({Start.Line},{Start.Column})";
        return $"{place}: {(Problem.IsError ? "error" : "warning")} {Problem.Code}: {Problem.Message}";
    }
}
