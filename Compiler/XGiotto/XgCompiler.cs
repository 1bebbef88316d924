using Giotto.Compiler.Parsing;
using Giotto.Compiler.Source;
using Giotto.Compiler.XGiotto.Analysis;
using Giotto.Compiler.XGiotto.Checking;
using Giotto.Compiler.XGiotto.Lowering;
using Giotto.Compiler.XGiotto.Syntax;
using Giotto.Diagnostics;
using Giotto.XCode;

namespace Giotto.Compiler.XGiotto;

/// <summary>A program without errors: the model from which C# is generated, and its E code and F code.</summary>
internal sealed record CompiledProgram(CheckedProgram Model, XModule Code);

internal sealed record XgCompilation(CompiledProgram? Program, IReadOnlyList<Diagnostic> Diagnostics);

internal static class XgCompiler
{
    /// <summary>Compiles without the analyses, which the generator has no use for and an IDE no time.</summary>
    public static XgCompilation Translate(SourceFile file)
    {
        var parsed = DialectOf(file).Parse(file);
        var diagnostics = new DiagnosticBag(file, parsed.Diagnostics);
        var model = parsed.Root is null ? null : ProgramChecker.Check(parsed.Root, parsed.SkippedNames, diagnostics);
        try
        {
            return Result(model is null ? null : new CompiledProgram(model, XgLowering.Lower(model)), diagnostics);
        }
        catch (LimitException limit)
        {
            diagnostics.Report(limit.Span, limit.Problem);
            return Result(null, diagnostics);
        }
    }

    public static XgCompilation Compile(SourceFile file, bool allowsRaces)
    {
        var translated = Translate(file);
        if (translated.Program is not { } program)
        {
            return translated;
        }

        var diagnostics = new DiagnosticBag(file, translated.Diagnostics);
        var bounds = new XgAnalysis(program.Model, allowsRaces, diagnostics).Run();
        return Result(program with { Code = program.Code with { Bounds = bounds } }, diagnostics);
    }

    public static Language<ProgramSyntax> DialectOf(SourceFile file) =>
        XgLexer.FirstWord(file.Text) is "PROGRAM" ? TimingGrammar.Language : ReactionGrammar.Language;

    private static XgCompilation Result(CompiledProgram? program, DiagnosticBag diagnostics) =>
        new(diagnostics.HasErrors ? null : program, [.. diagnostics.InOrder]);
}
