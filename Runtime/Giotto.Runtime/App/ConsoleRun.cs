using Giotto.Text;

namespace Giotto.App;

/// <summary>
/// A run from a command line: flags in, summary and exit code out. Standard output is left to the program.
/// </summary>
/// <param name="output">Null for the console's.</param>
/// <param name="errors">Null for the console's.</param>
/// <param name="connect">Makes the bus for a URL, if the project has one.</param>
internal sealed class ConsoleRun(TextWriter? output, TextWriter? errors, Func<string, Bus>? connect = null)
{
    public const int Success = 0;
    public const int Fault = 1;
    public const int WrongCall = 2;

    /// <summary>The runtime needs far less to report an unhandled exception and end the process.</summary>
    private static readonly TimeSpan CrashTime = TimeSpan.FromSeconds(5);

    private readonly ErrorLog _log = new(() => errors ?? Console.Error);

    public int Run(IReadOnlyList<string> args, IReadOnlyList<ModuleDefinition> modules, Action<MachineOptions>? configure)
    {
        var options = MachineOptions.From(configure);
        var exitCode = Success;
        try
        {
            var arguments = RunArguments.Parse(args, options, connect);
            options.Output ??= output;
            if (!arguments.Help)
            {
                return Run(
                    modules,
                    options,
                    LocalCluster.Split(options),
                    arguments.Simulate ? RunKind.Simulated : RunKind.RealTime);
            }

            WriteHelp(modules, output ?? Console.Out);
        }
        catch (GiottoException error)
        {
            exitCode = Report(error);
        }

        // Nothing ran, but what was handed over is still ours to dispose.
        var unstarted = new ProgramRun([], options, RunKind.Simulated, Warn);
        unstarted.RequestEnd();
        Task.WaitAny(unstarted.Completion);
        var disposalCode = ReportFirstError([unstarted]);
        _log.Close();
        return Math.Max(exitCode, disposalCode);
    }

    // Only frames with a source line, and none of ours: those are the ones that the user can act on.
    private static IEnumerable<string> UserFrames(Exception? error) => (error?.StackTrace ?? "")
        .Split('\n', StringSplitOptions.TrimEntries)
        .Where(line => line.StartsWith("at ", StringComparison.Ordinal) && line.Contains(":line ", StringComparison.Ordinal))
        .Select(line => line[3..])
        .TakeWhile(frame => !frame.StartsWith("Giotto.", StringComparison.Ordinal) && !frame.Contains(".g.cs:", StringComparison.Ordinal))
        .Take(10);

    private static void WriteHelp(IReadOnlyList<ModuleDefinition> modules, TextWriter output)
    {
        var names = modules.Count == 0 ? "no module" : Wording.Join(modules.Select(module => module.Name), "and");
        output.WriteLine($"Runs {names} under logical execution time, in real time unless told otherwise.");
        output.WriteLine();
        output.WriteLine(string.Join(Environment.NewLine, RunArguments.HelpLines));
        output.WriteLine();
        output.WriteLine(
            "Ctrl-C ends a run. The exit code is 0 for success, 1 for a fault in the program and 2 for a wrong call.");
    }

    // All load before any starts. That is the user's code, and may block, so it does not run on the thread that waits.
    private static void Launch(List<ProgramRun> runs)
    {
        if (runs.TrueForAll(run => run.Load()))
        {
            runs.ForEach(run => run.Start());
        }
        else
        {
            runs.ForEach(run => run.RequestEnd());
        }
    }

    private static string Summarize(ProgramRun run)
    {
        if (run.Machine.AllComponents.Count == 0)
        {
            return "There is nothing to run: neither the project nor its references hold a module.";
        }

        if (run.Kind == RunKind.RealTime)
        {
            return new RunStatistics(run).ToString();
        }

        var summary = $"Simulated {Wording.Time(run.Machine.Now)}.";
        if (run.InputFile?.Comparison?.EqualUntil is { } end)
        {
            summary += $" The replay equals its trace up to {Wording.Time(end)}.";
        }

        foreach (var job in run.Machine.Components.SelectMany(component => component.Jobs).Where(job => job.Exceptions > 0))
        {
            summary += $" Task '{job.Name}' threw in {Wording.Count(job.Exceptions, "run")}.";
        }

        return run.Node is { } node ? $"{summary} {node.GetStatistics()}" : summary;
    }

    private int Run(
        IReadOnlyList<ModuleDefinition> modules, MachineOptions options, List<MachineOptions> nodes, RunKind kind)
    {
        var runs = nodes.ConvertAll(node => new ProgramRun(modules, node, kind, Warn));
        var reported = new TaskCompletionSource();
        using var guard = new ProcessGuard(
            runs, options.EndsOnSignals ? SignalResponse.Absorb : SignalResponse.None, reported.Task);
        new Thread(() => Launch(runs)) { Name = "Giotto start", IsBackground = true }.Start();
        runs.ForEach(run => Task.WaitAny(run.Completion));

        var exitCode = Conclude(runs, options);
        _log.Close();
        reported.SetResult();
        if (guard.HasCrashed)
        {
            Thread.Sleep(CrashTime);
        }

        // What Main returns would replace the code that was given to Environment.Exit.
        var requested = runs[0].IsProcessExiting ? Environment.ExitCode : runs[0].Control.ExitCode;
        return requested != Success ? requested : exitCode;
    }

    private int Conclude(List<ProgramRun> runs, MachineOptions options)
    {
        var haveLoaded = runs.TrueForAll(run => run.Loop is not null);
        if (haveLoaded)
        {
            runs.ForEach(run => _log.Write(Summarize(run)));
        }

        var exitCode = ReportFirstError(runs);
        try
        {
            if (runs[0].Options != options && options.TraceFile is { } trace)
            {
                LocalCluster.Collect(
                    [.. runs.Where(run => run.Loop is not null).Select(run => run.Options.TraceFile!)],
                    haveLoaded ? trace : null);
            }
        }
        catch (GiottoException error)
        {
            exitCode = Math.Max(exitCode, Report(error));
        }

        return exitCode;
    }

    // The node at fault comes before those that it took along.
    private int ReportFirstError(List<ProgramRun> runs)
    {
        var failed = runs.FindAll(run => run.Completion.IsFaulted);
        var first = failed.Find(run => run.Node?.Error is null) ?? failed.FirstOrDefault();
        return first is null ? Success : Report((GiottoException)first.Completion.Exception!.InnerException!);
    }

    private int Report(GiottoException error)
    {
        _log.Write(error.Diagnostic);
        foreach (var frame in UserFrames(error.InnerException))
        {
            _log.Write($"  thrown from {frame}");
        }

        return error.IsCallers ? WrongCall : Fault;
    }

    private void Warn(string warning) => _log.Write($"warning: {warning}");
}
