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
            Description = "An .html page, a .vcd waveform or a Perfetto .json.",
            HelpName = "FILE",
            Required = true,
        };
        var command = Analytic("report", "Draw a program and its runs.", files, target);
        command.SetAction(call => WriteReport(call, files, call.GetRequiredValue(target)));
        return command;
    }

    private int WriteReport(ParseResult call, Argument<string[]> files, string path)
    {
        var traces = call.GetValue(_analysis.Traces) ?? [];
        Action<TimingAnalysis, Recording?, Stream>? write = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".html" or ".htm" => HtmlReport.Write,
            ".vcd" when traces.Length > 0 => (_, run, stream) => VcdExport.Write(run!, stream),
            ".json" when traces.Length > 0 => (analysis, run, stream) => PerfettoExport.Write(analysis, run!, stream),
            _ => null,
        };
        if (write is null)
        {
            return RefuseSetting("The output must end in '.html', or with --trace in '.vcd' or '.json'.");
        }

        return traces.Any(trace => Tracing.TraceDisk.AreSame(trace, path))
            ? Refuse(path, ProjectErrors.CannotWrite("it is also a trace"))
            : WithAnalysis(call, files, (analysis, run) => Save(path, stream => write(analysis, run, stream)));
    }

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

    private int WithAnalysis(ParseResult call, Argument<string[]> files, Func<TimingAnalysis, Recording?, int> use) =>
        WithRequest(call, new GivenFiles(call.GetRequiredValue(files)), (compiler, request, run) =>
            UseAnalysis(TimingAnalysis.Run(compiler, request), run, use));

    private int WithRequest(ParseResult call, GivenFiles given, Func<FileCompiler, AnalysisRequest, Recording?, int> use)
    {
        var compiler = Load(call, given, withReferences: true);
        var traces = call.GetValue(_analysis.Traces) ?? [];
        compiler.Compile();
        if (Report(compiler, errors) is not Success and var failure)
        {
            return failure;
        }

        Recording? run;
        try
        {
            run = traces.Length == 0 ? null : RecordingReader.Read(traces, compiler, errors.WriteLine);
        }
        catch (GiottoException error)
        {
            errors.WriteLine(error.Diagnostic);
            return WrongCall;
        }

        var isMeasured = call.GetValue(_analysis.Measured);
        var measured = (isMeasured ? run?.Measurements() : null) ?? Measurements.None;
        if (isMeasured && measured.WorstTimes.Count == 0 && !measured.Incidents.Any(item => item.IsLate))
        {
            return RefuseSetting("There are no measured times. Give --trace the trace of a run in real time.");
        }

        var request = _analysis.Request(call, given.OnlyProject) with { Measured = measured, Progress = errors.WriteLine };
        return use(compiler, request, run);
    }

    private int UseAnalysis(TimingAnalysis analysis, Recording? run, Func<TimingAnalysis, Recording?, int> use)
    {
        // The verdicts are in the output already.
        var failures = analysis.Diagnostics.FindAll(item => !AnalysisErrors.IsOnTimeSafety(item.Problem));
        failures.ForEach(errors.WriteLine);
        return failures.Exists(item => item.Problem.IsCallers) ? WrongCall
            : use(analysis, run) is not Success and var exit ? exit
            : failures.Count > 0 ? Fault : Success;
    }
}
