using Giotto.Cli.Projects;
using Giotto.Compiler;
using Giotto.Compiler.Analysis;
using Giotto.Compiler.Analysis.Chains;
using Giotto.Compiler.Source;
using Giotto.Diagnostics;
using static Giotto.App.ConsoleRun;

namespace Giotto.Cli.Tuning;

/// <summary>Tunes sources, has the result compiled and analysed anew, and only then prints and writes it.</summary>
internal sealed class TuneCommand(GivenFiles given, TuningRequest request, TextWriter output, TextWriter errors)
{
    // The run's overruns were those of other windows.
    private readonly AnalysisRequest _analysis = request.Analysis with
    {
        Measured = request.Analysis.Measured with { Incidents = [] },
    };

    /// <param name="compiler">The sources, with no errors.</param>
    /// <param name="files">Where the result goes, if anywhere.</param>
    /// <returns>The exit code.</returns>
    public int Run(FileCompiler compiler, TunedFiles? files)
    {
        var before = TimingAnalysis.Run(compiler, _analysis);
        if (before.Diagnostics.Find(item => item.Problem.IsCallers) is { } wrong)
        {
            return Fail(wrong);
        }

        if (before.Chains.Count == 0)
        {
            return Fail(About(TuningErrors.NoChain()));
        }

        var run = new TuningRun(compiler, TimingAnalysis.Run(compiler, _analysis), request);
        if (!run.IsSafe)
        {
            return Fail(NotSafe(before, run.Steps.RanOut));
        }

        var edited = run.EditedSources();
        var tuned = Compile(edited);
        var after = tuned.HasErrors ? null : TimingAnalysis.Run(tuned, _analysis);
        var refusal = tuned.Diagnostics.FirstOrDefault(item => item.Problem.IsError)
            ?? after!.Diagnostics.Find(item => AnalysisErrors.IsOnTimeSafety(item.Problem) && !IsOfOtherLanguage(item));
        if (refusal is not null)
        {
            return Fail(Diagnostic.About(refusal.File.Path, TuningErrors.Refused(refusal.Problem.Message)));
        }

        output.WriteLine(new TuningText(run, before, after!));
        var budgets = after!.Chains
            .Select((chain, index) => BudgetFailure(run, index, chain))
            .OfType<Diagnostic>()
            .ToList();
        budgets.Concat(WarningsOnMeasuring(tuned)).ToList().ForEach(errors.WriteLine);
        var exit = Write(edited, files, missesBudget: budgets.Exists(item => item.Problem.IsError));
        return exit == Success && budgets.Count > 0 ? Fault : exit;
    }

    private static bool IsOfOtherLanguage(Diagnostic diagnostic) => FileCompiler.ExtensionOf(diagnostic.File.Path) == ".xg";

    private Diagnostic About(Problem problem) => Diagnostic.About(_analysis.Place, problem);

    private Diagnostic At(TimedTask task, Problem problem) =>
        task.Place is var (file, span) ? new(file, span, problem) : About(problem);

    private int Fail(Diagnostic diagnostic)
    {
        errors.WriteLine(diagnostic);
        return diagnostic.Problem.IsCallers ? WrongCall : Fault;
    }

    private Diagnostic NotSafe(TimingAnalysis before, bool ranOut)
    {
        var verdict = before.Nodes.Select(node => node.Dispatcher).MaxBy(item => item.Safety)!;
        var problem = TuningErrors.NotSafe(verdict.Reason, ranOut);
        return verdict.Tasks is [var task, ..] ? At(before.Model.Tasks[task], problem) : About(problem);
    }

    private FileCompiler Compile(List<EditedSource> edited)
    {
        // Races are not a matter of offsets, and have been reported.
        var compiler = new FileCompiler(allowsRaces: true);
        edited.ForEach(source => compiler.Add(new SourceFile(source.Original.Path, source.Text)));
        given.Paths.Except(edited.Select(source => source.Original.Path)).ToList().ForEach(compiler.Add);
        given.AddReferencesTo(compiler);
        compiler.Compile();
        return compiler;
    }

    private Diagnostic? BudgetFailure(TuningRun run, int index, Chain chain)
    {
        var problem = chain is { Budget: { } budget, Reaction.Max: { } reaction } && reaction > budget
            ? TuningErrors.OverBudget(chain.Name, reaction, budget, run.LeastOf(index))
            : chain.BudgetProblem;
        return problem is null ? null : At(chain.Tasks[^1], problem);
    }

    private IEnumerable<Diagnostic> WarningsOnMeasuring(FileCompiler tuned)
    {
        var measured = request.Analysis.Measured;
        if (measured.Incidents.FirstOrDefault(item => item.IsLate) is { } late)
        {
            yield return About(TuningErrors.WasLate($"{late}"));
        }

        var declared = measured.WorstTimes.Count == 0
            ? []
            : TimingAnalysis.Run(tuned, _analysis with { Measured = Measurements.None }).Nodes;
        if (declared.Find(node => node.Dispatcher.Safety >= Safety.Unproven) is { } warned)
        {
            yield return About(TuningErrors.OnlySafeAsMeasured(warned.Dispatcher.Reason));
        }
    }

    private int Write(List<EditedSource> edited, TunedFiles? files, bool missesBudget)
    {
        if (files is null || (missesBudget && files.AreTheSources))
        {
            output.WriteLine(edited.Count == 0 ? "The sources need no change."
                : files is null ? "Nothing is written without -o FOLDER or --in-place."
                : "The sources are left as they are, since a budget is missed. Give -o another folder to get the result.");
            return Success;
        }

        List<Diagnostic> problems = [];
        var written = files.Write(edited, problems);
        written.ForEach(path => output.WriteLine($"Wrote {path}."));
        if (problems.Count > 0)
        {
            return Fail(problems[0]);
        }

        output.WriteLine(edited.Count == 0
            ? "The sources need no change."
            : "Tasks now read their inputs at other times, so values can differ. Run your tests again.");
        var copy = files.Copies.Select(Path.GetFullPath).FirstOrDefault();
        if (given.OnlyProject is { } project && copy is not null && Folders.WouldTake(project.Folder, copy))
        {
            errors.WriteLine(Diagnostic.About(files.Copies.First(), TuningErrors.InsideProject(project.Name)));
        }

        return Success;
    }
}
