using System.CommandLine;
using Giotto.Cli.Projects;
using Giotto.Cli.Reports;
using Giotto.Compiler;
using Giotto.Compiler.Analysis;
using Giotto.Diagnostics;
using Giotto.Text;
using static Giotto.App.ConsoleRun;

namespace Giotto.Cli;

// The commands 'analyze' and 'report', which take the same settings.
internal sealed partial class Tool
{
    private readonly AnalysisOptions _analysis = new();

    private readonly Option<string[]> _compared = new("--compare")
    {
        Description = "The trace of a second run, to draw with the first; one for each node.",
        HelpName = "FILE",
    };

    private Command Analyze()
    {
        var files = Sources();
        var json = new Option<bool>("--json") { Description = "Print JSON." };
        var command = Analytic(
            "analyze", "Print time safety, and the latencies from sensors to actuators.", files, json);
        command.SetAction(call => WithAnalysis(call, files, (analysis, _) =>
        {
            output.WriteLine(call.GetValue(json)
                ? AnalysisJson.Of(analysis).ToJsonString(AnalysisJson.Indented)
                : AnalysisText.Of(analysis));
            return Success;
        }));
        return command;
    }

    private Command WriteReport()
    {
        var files = Sources();
        var target = new Option<string>("--output", "-o")
        {
            Description = "An .html page, a wide .csv table, a .vcd waveform or a Perfetto .json.",
            HelpName = "FILE",
            Required = true,
        };
        var command = Analytic("report", "Draw a program and its runs.", files, target);
        command.Add(_compared);
        command.SetAction(call => WriteReport(call, files, call.GetRequiredValue(target)));
        return command;
    }

    private int WriteReport(ParseResult call, Argument<string[]> files, string path)
    {
        var traces = call.GetValue(_analysis.Traces) ?? [];
        var compared = call.GetValue(_compared) ?? [];
        var extension = Path.GetExtension(path).ToLowerInvariant();
        Action<TimingAnalysis, List<Recording>, Stream>? write = extension switch
        {
            ".html" or ".htm" => HtmlReport.Write,
            _ when traces.Length == 0 => null,
            ".csv" => (_, runs, stream) => WriteTable(runs[0], stream),
            ".vcd" => (_, runs, stream) => VcdExport.Write(runs[0], stream),
            ".json" => (analysis, runs, stream) => PerfettoExport.Write(analysis, runs[0], stream),
            _ => null,
        };
        if (write is null)
        {
            return RefuseSetting("The output must end in '.html', or with --trace in '.csv', '.vcd' or '.json'.");
        }

        if (compared.Length > 0 && (traces.Length == 0 || extension is not (".html" or ".htm")))
        {
            return RefuseSetting("--compare needs --trace for the first run, and an output that ends in '.html'.");
        }

        return traces.Concat(compared).Any(trace => Tracing.TraceDisk.AreSame(trace, path))
            ? Refuse(path, ProjectErrors.CannotWrite("it is also a trace"))
            : WithAnalysis(call, files, (analysis, runs) => Save(path, stream => write(analysis, runs, stream)));
    }

    private void WriteTable(Recording run, Stream stream) =>
        TableExport.Write(run, stream, warning => errors.WriteLine($"warning: {warning}"));

    private Command Analytic(string name, string description, Argument<string[]> files, Option own)
    {
        var command = new Command(name, description) { files, own };
        _analysis.All.Append(_allowRaces).ToList().ForEach(command.Add);
        return command;
    }

    private int RefuseSetting(string message) => Refuse(Diagnostic.CommandLine, AnalysisErrors.BadSetting(message));

    private int Refuse(string place, Problem problem)
    {
        errors.WriteLine(Diagnostic.About(place, problem));
        return WrongCall;
    }

    private int Save(string path, Action<Stream> write)
    {
        try
        {
            OutputFile.Replace(path, write);
            return Success;
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            return Refuse(path, ProjectErrors.CannotWrite(FileErrors.Reason(error, path)));
        }
    }

    private List<Recording> ReadRuns(ParseResult call, FileCompiler compiler, bool isMeasured)
    {
        string[][] traces = [call.GetValue(_analysis.Traces) ?? [], call.GetValue(_compared) ?? []];
        var runs = traces.Where(paths => paths.Length > 0).Select(paths => RecordingReader.Read(paths, compiler, errors.WriteLine)).ToList();
        if (runs is [var first, var second] && first.Name == second.Name)
        {
            first.Name = string.Join(", ", traces[0]);
            second.Name = string.Join(", ", traces[1]);
        }

        return isMeasured && runs is [{ WhyNotMeasured: { } error }, ..] ? throw error : runs;
    }

    private int WithAnalysis(ParseResult call, Argument<string[]> files, Func<TimingAnalysis, List<Recording>, int> use) =>
        WithRequest(call, new GivenFiles(call.GetRequiredValue(files)), (compiler, request, runs) =>
            UseAnalysis(TimingAnalysis.Run(compiler, request), runs, use));

    private int WithRequest(ParseResult call, GivenFiles given, Func<FileCompiler, AnalysisRequest, List<Recording>, int> use)
    {
        var compiler = Load(call, given, withReferences: true);
        compiler.Compile();
        if (Report(compiler, errors) is not Success and var failure)
        {
            return failure;
        }

        var isMeasured = call.GetValue(_analysis.Measured);
        List<Recording> runs;
        try
        {
            runs = ReadRuns(call, compiler, isMeasured);
        }
        catch (GiottoException error)
        {
            errors.WriteLine(error.Diagnostic);
            return WrongCall;
        }

        var measured = (isMeasured ? runs.FirstOrDefault()?.Measurements() : null) ?? Measurements.None;
        if (isMeasured && measured.WorstTimes.Count == 0 && !measured.Incidents.Any(item => item.IsLate))
        {
            return RefuseSetting("There are no measured times. Give --trace the trace of a run in real time.");
        }

        var request = _analysis.Request(call, given.OnlyProject) with { Measured = measured, Progress = errors.WriteLine };
        return use(compiler, request, runs);
    }

    private int UseAnalysis(TimingAnalysis analysis, List<Recording> runs, Func<TimingAnalysis, List<Recording>, int> use)
    {
        // The verdicts are in the output already.
        var failures = analysis.Diagnostics.FindAll(item => !AnalysisErrors.IsOnTimeSafety(item.Problem));
        failures.ForEach(errors.WriteLine);
        return failures.Exists(item => item.Problem.IsCallers) ? WrongCall
            : use(analysis, runs) is not Success and var exit ? exit
            : failures.Count > 0 ? Fault : Success;
    }
}
