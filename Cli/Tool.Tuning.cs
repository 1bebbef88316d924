using System.CommandLine;
using System.Globalization;
using Giotto.Cli.Projects;
using Giotto.Cli.Tuning;
using Giotto.Compiler;
using Giotto.Compiler.Analysis;
using Giotto.Diagnostics;
using Giotto.Tdl;
using Giotto.Text;
using static Giotto.App.ConsoleRun;

namespace Giotto.Cli;

// The command 'tune'.
internal sealed partial class Tool
{
    private readonly Option<string> _tunedFolder = new("--output", "-o")
    {
        Description = "Write the files into this folder. With neither this nor --in-place, nothing is written.",
        HelpName = "FOLDER",
    };

    private readonly Option<bool> _inPlace = new("--in-place") { Description = "Write over the sources." };

    private readonly Option<bool> _keepLet = new("--keep-let") { Description = "Choose offsets alone." };

    private readonly Option<string> _margin = new("--margin")
    {
        Description = $"What a LET keeps above its task's response time, {TuningRequest.UsualMargin}us by default.",
        HelpName = "TIME",
    };

    private readonly Option<string> _effort = new("--effort")
    {
        Description = $"Stop with the best so far after so many million steps, {TuningRequest.UsualEffort} by default.",
        HelpName = "N",
    };

    private Command Tune()
    {
        var files = Sources();
        var command = Analytic("tune", "Choose the offsets and LETs that make chains react fastest.", files, _tunedFolder);
        Array.ForEach<Option>([_inPlace, _keepLet, _margin, _effort], command.Add);
        command.SetAction(call =>
        {
            var words = call.GetRequiredValue(files);
            var given = new GivenFiles(words);
            return WithRequest(call, given, (compiler, request, _) => Tune(call, words, given, compiler, request));
        });
        return command;
    }

    private int Tune(ParseResult call, string[] words, GivenFiles given, FileCompiler compiler, AnalysisRequest analysis)
    {
        var folder = call.GetValue(_tunedFolder);
        var isInPlace = call.GetValue(_inPlace);
        if (folder is not null && (isInPlace || folder.Length == 0 || File.Exists(folder)))
        {
            return RefuseSetting(
                isInPlace ? "Give -o or --in-place, not both." : $"-o needs a folder, not {Wording.Quote(folder)}.");
        }

        var files = folder is not null || isInPlace ? new TunedFiles(words, given.Paths, folder) : null;
        if (files?.FindClash() is { } clash)
        {
            return Refuse(clash, ProjectErrors.CannotWrite("it is the place of another of the given files"));
        }

        TuningRequest request;
        try
        {
            request = TuningRequestOf(call, analysis, given.OnlyProject);
        }
        catch (RequestException wrong)
        {
            errors.WriteLine(wrong.Diagnostic);
            return WrongCall;
        }

        return new TuneCommand(given, request, output, errors).Run(compiler, files);
    }

    private TuningRequest TuningRequestOf(ParseResult call, AnalysisRequest analysis, ProjectFile? project)
    {
        var flags = new AnalysisRequest(Diagnostic.CommandLine);
        var effort = TuningRequest.UsualEffort;
        if (call.GetValue(_effort) is { } text
            && !(int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out effort) && effort > 0))
        {
            throw flags.Wrong($"The effort needs a whole number of million steps, 1 or more, not {Wording.Quote(text)}.");
        }

        var margin = call.GetValue(_margin) is { } time ? flags.ParseTime(time, "The margin") : TuningRequest.UsualMargin;
        if (margin > TdlLimits.LongestTime)
        {
            throw flags.Wrong($"The margin can be at most {Wording.Number(TdlLimits.LongestTimeInHours)} h, as any time.");
        }

        return TuningRequest.Of(analysis, project?.Analysis.Chains ?? []) with
        {
            KeepsLets = call.GetValue(_keepLet),
            Margin = margin,
            Effort = effort,
        };
    }
}
