using Giotto.Compiler.Source;

namespace Giotto.Compiler.Diagnostics;

/// <summary>What is wrong and what to do, without a place. A code is never reused for another rule.</summary>
internal sealed record Problem(int Number, string Message, bool IsError = true)
{
    public string Code => $"GIO{Number:D4}";

    /// <summary>Whether the fault is in what was asked for, such as a path, and not in the program.</summary>
    public bool IsCallers { get; init; }
}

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
