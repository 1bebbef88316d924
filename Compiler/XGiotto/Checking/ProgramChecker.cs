using Giotto.Compiler.XGiotto.Syntax;
using Giotto.Diagnostics;
using Giotto.XCode;

namespace Giotto.Compiler.XGiotto.Checking;

/// <summary>Checks a program: constants and types as written, then tasks, ports and events, then bodies and reactions.</summary>
internal static class ProgramChecker
{
    /// <summary>The checked program, or null if it has errors.</summary>
    public static CheckedProgram? Check(ProgramSyntax syntax, ISet<string> skippedNames, DiagnosticBag diagnostics)
    {
        try
        {
            var program = Check(syntax, new XgScope(syntax, skippedNames, diagnostics));
            return diagnostics.HasErrors ? null : program;
        }
        catch (LimitException limit)
        {
            diagnostics.Report(limit.Span, limit.Problem);
            return null;
        }
    }

    private static CheckedProgram Check(ProgramSyntax syntax, XgScope scope)
    {
        void Each<T>(Action<T> declare) => syntax.Declarations.OfType<T>().ToList().ForEach(declare);

        var expressions = new ExpressionChecker(scope);
        var (data, tasks) = (new DataChecker(scope, expressions), new TaskChecker(scope, expressions));
        scope.ReportDuplicates(syntax.Declarations.Select(declaration => declaration.Name));
        var reactions = syntax.Declarations.OfType<ReactionDeclaration>()
            .Select(item => new ReactionEntity(item, syntax.Dialect == Dialect.Timings ? "a timing" : "a reaction block"))
            .ToList();
        reactions.ForEach(reaction => scope.Declare(reaction.Syntax.Name, reaction));
        Each<ConstantDeclaration>(data.Declare);
        Each<DeclarationSyntax>(declaration =>
        {
            if (declaration is ArrayDeclaration array)
            {
                data.Declare(array);
            }
            else if (declaration is RecordDeclaration record)
            {
                data.Declare(record);
            }
        });
        Each<TaskDeclaration>(tasks.Declare);
        Each<PortDeclaration>(data.Declare);
        Each<EventDeclaration>(data.Declare);
        tasks.CheckBodies();
        CheckedProgram Program(ReactionChecker checker) => new(
            syntax, scope.Diagnostics.File, data.Constants, scope.Types, data.Ports, data.Events, tasks.Tasks, [.. scope.Functions], [.. checker.Releases]);

        if (syntax.Dialect == Dialect.Timings)
        {
            var timings = new TimingChecker(scope, expressions, data.Events);
            var all = timings.Check(syntax, reactions);
            return Program(timings) with { Timings = all };
        }

        var blocks = new BlockChecker(scope, expressions);
        var tree = blocks.Check(syntax);
        var program = Program(blocks) with { Blocks = tree };
        blocks.CheckUnused(reactions);
        return program;
    }
}
