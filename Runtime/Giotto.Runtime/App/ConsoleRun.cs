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
            options.Output ??= options.Isolated ? null : output;
            if (!arguments.Help)
            {
                return Run(modules, options, arguments.Simulate ? RunKind.Simulated : RunKind.RealTime);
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
    private static void Launch(List<IRun> runs)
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

    private int Run(IReadOnlyList<ModuleDefinition> modules, MachineOptions options, RunKind kind)
    {
        if (options.Isolated)
        {
            var isolated = new IsolatedRun(modules, options, kind, Warn);
            return Run([isolated], options, () => Conclude(isolated));
        }

        var runs = LocalCluster.Split(options).ConvertAll(node => new ProgramRun(modules, node, kind, Warn));
        return Run([.. runs], options, () => Conclude(runs, options));
    }

    private int Run(List<IRun> runs, MachineOptions options, Func<int> conclude)
    {
        var reported = new TaskCompletionSource();
        using var guard = new ProcessGuard(
            runs, options.EndsOnSignals ? SignalResponse.Absorb : SignalResponse.None, reported.Task);
        new Thread(() => Launch(runs)) { Name = "Giotto start", IsBackground = true }.Start();
        runs.ForEach(run => Task.WaitAny(run.Completion));

        var exitCode = conclude();
        _log.Close();
        reported.SetResult();
        if (guard.HasCrashed)
        {
            Thread.Sleep(CrashTime);
        }

        return runs[0].RequestedExitCode is not Success and var requested ? requested : exitCode;
    }

    private int Conclude(IsolatedRun run)
    {
        if (run.Summary is { } summary)
        {
            _log.Write(summary);
        }

        return run.Completion.Exception?.InnerException is GiottoException error ? Report(error) : Success;
    }

    private int Conclude(List<ProgramRun> runs, MachineOptions options)
    {
        var haveLoaded = runs.TrueForAll(run => run.Loop is not null);
        if (haveLoaded)
        {
            runs.ForEach(run => _log.Write(run.Summary!));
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
