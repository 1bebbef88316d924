using System.CommandLine;
using Giotto.Cli.Reports;
using Giotto.Compiler.Analysis;
using Giotto.Diagnostics;
using Giotto.Text;
using static Giotto.App.ConsoleRun;

namespace Giotto.Cli;

// The commands 'analyze' and 'report', which take the same settings.
internal sealed partial class Tool
{
    private readonly Option<string> _cores = new("--cores") { Description = "The cores of each node, 1 by default.", HelpName = "N" };
    private readonly Option<string> _scheduling =
        new("--scheduling") { Description = "DeadlineMonotonic (the default), NonPreemptiveEdf or Inline.", HelpName = "POLICY" };
    private readonly Option<string> _nodes = new("--nodes") { Description = "Judge each node of this placement by itself.", HelpName = "FILE" };
    private readonly Option<string> _delay = new("--delay") { Description = "The longest time that a message takes.", HelpName = "TIME" };
    private readonly Option<string[]> _gaps =
        new("--gap") { Description = "The least time between two of an event. Repeatable.", HelpName = "Program.event=TIME" };
    private readonly Option<string[]> _chains =
        new("--chain") { Description = "A chain to measure, with a budget after '='. Repeatable.", HelpName = "A.t,B.u" };
    private readonly Option<string[]> _traces = new("--trace") { Description = "A trace of these modules; one for each node.", HelpName = "FILE" };
    private readonly Option<bool> _measured = new("--measured") { Description = "Use the traces' worst execution times in place of wcets." };

    private Command Analyze()
    {
        var (files, json) = (Sources(), new Option<bool>("--json") { Description = "Print JSON." });
        var command = Analytic("analyze", "Print time safety, and the latencies from sensors to actuators.", files, json);
        command.SetAction(call => WithAnalysis(call, files, (analysis, _) =>
        {
            output.WriteLine(call.GetValue(json) ? AnalysisJson.Of(analysis).ToJsonString(AnalysisJson.Indented) : AnalysisText.Of(analysis));
            return Success;
        }));
        return command;
    }

    private Command WriteReport()
    {
        var files = Sources();
        var target =
            new Option<string>("--output", "-o") { Description = "An .html page, a .vcd waveform or a Perfetto .json.", HelpName = "FILE", Required = true };
        var command = Analytic("report", "Draw a program and its runs.", files, target);
        command.SetAction(call =>
        {
            var (path, traces) = (call.GetRequiredValue(target), call.GetValue(_traces) ?? []);
            Action<TimingAnalysis, Recording?, Stream>? write = Path.GetExtension(path).ToLowerInvariant() switch
            {
                ".html" or ".htm" => HtmlReport.Write,
                ".vcd" when traces.Length > 0 => (_, run, stream) => VcdExport.Write(run!, stream),
                ".json" when traces.Length > 0 => (analysis, run, stream) => PerfettoExport.Write(analysis, run!, stream),
                _ => null,
            };
            return write is null
                ? Refuse(Diagnostic.CommandLine, AnalysisErrors.BadSetting("The output must end in '.html', or with --trace in '.vcd' or '.json'."))
                : traces.Any(trace => Tracing.TraceDisk.AreSame(trace, path))
                    ? Refuse(path, ProjectErrors.CannotWrite("it is also a trace"))
                : WithAnalysis(call, files, (analysis, run) => Save(path, stream => write(analysis, run, stream)));
        });
        return command;
    }

    private Command Analytic(string name, string description, Argument<string[]> files, Option own) =>
        new(name, description) { files, own, _cores, _scheduling, _nodes, _delay, _gaps, _chains, _traces, _measured, _allowRaces };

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

    private int WithAnalysis(ParseResult call, Argument<string[]> files, Func<TimingAnalysis, Recording?, int> use)
    {
        var (compiler, traces) = (Load(call, files), call.GetValue(_traces) ?? []);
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

        var measured = (call.GetValue(_measured) ? run?.WorstTimes() : null) ?? [];
        if (measured.Count == 0 && call.GetValue(_measured))
        {
            return Refuse(Diagnostic.CommandLine, AnalysisErrors.BadSetting("There are no measured times. Give --trace the trace of a run in real time."));
        }

        var analysis = TimingAnalysis.Run(compiler, new AnalysisRequest(Diagnostic.CommandLine)
        {
            Cores = call.GetValue(_cores),
            Scheduling = call.GetValue(_scheduling),
            Placement = call.GetValue(_nodes),
            Delay = call.GetValue(_delay),
            Gaps = call.GetValue(_gaps) ?? [],
            Chains = call.GetValue(_chains) ?? [],
            FindsChains = true,
            Measured = measured,
            Progress = errors.WriteLine,
        });
        analysis.Diagnostics.Where(item => item.Problem.IsError).ToList().ForEach(errors.WriteLine);
        return analysis.Diagnostics.Exists(item => item.Problem.IsCallers) ? WrongCall
            : use(analysis, run) is not Success and var exit ? exit
            : analysis.Diagnostics.Exists(item => item.Problem.IsError) ? Fault : Success;
    }
}
