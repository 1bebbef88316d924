using System.Runtime.InteropServices;
using Giotto.Kernel;
using Giotto.RealTime;
using Giotto.Text;

namespace Giotto.App;

/// <summary>A run from a command line: flags in, summary and exit code out. Standard output is left to the program.</summary>
internal sealed class ConsoleRun(TextWriter output, TextWriter errors, Func<string, Bus>? connect = null)
{
    public const int Success = 0;
    public const int Fault = 1;
    public const int WrongCall = 2;

    public int Run(IReadOnlyList<string> args, IReadOnlyList<ModuleDefinition> modules, Action<MachineOptions>? configure)
    {
        try
        {
            var arguments = RunArguments.Parse(args, MachineOptions.From(configure), connect);
            arguments.Options.Output ??= output;
            if (arguments.Help)
            {
                WriteHelp(modules);
            }
            else
            {
                Run(modules, arguments);
            }

            return Success;
        }
        catch (GiottoException error)
        {
            errors.WriteLine(error.Diagnostic);
            foreach (var frame in UserFrames(error.InnerException))
            {
                errors.WriteLine($"  thrown from {frame}");
            }

            return error.IsCallers ? WrongCall : Fault;
        }
    }

    // Only frames with a source line, and none of ours: those are the ones that the user can act on.
    private static IEnumerable<string> UserFrames(Exception? error) => (error?.StackTrace ?? "").Split('\n', StringSplitOptions.TrimEntries)
        .Where(line => line.StartsWith("at ", StringComparison.Ordinal) && line.Contains(":line ", StringComparison.Ordinal))
        .Select(line => line[3..])
        .TakeWhile(frame => !frame.StartsWith("Giotto.", StringComparison.Ordinal) && !frame.Contains(".g.cs:", StringComparison.Ordinal))
        .Take(10);

    private void WriteHelp(IReadOnlyList<ModuleDefinition> modules)
    {
        var names = modules.Count == 0 ? "no module" : Wording.Join(modules.Select(module => module.Name), "and");
        output.WriteLine($"Runs {names} under logical execution time, in real time unless told otherwise.");
        output.WriteLine();
        output.WriteLine(string.Join(Environment.NewLine, RunArguments.HelpLines));
        output.WriteLine();
        output.WriteLine("Ctrl-C ends a run. The exit code is 0 for success, 1 for a fault in the program and 2 for a wrong call.");
    }

    private void Run(IReadOnlyList<ModuleDefinition> modules, RunArguments arguments)
    {
        using var interrupted = new CancellationTokenSource();
        void Interrupt(PosixSignalContext signal)
        {
            // A second signal ends the process in the usual way.
            signal.Cancel = !interrupted.IsCancellationRequested;
            interrupted.Cancel();
        }

        using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
        var (all, log) = (LocalCluster.Split(arguments.Options), TextWriter.Synchronized(errors));
        var machines = CreateAll(all, options => Create(
            () => Machine.CreateToRun(modules, options, arguments.Simulate, warning => log.WriteLine($"warning: {warning}")), interrupted.Token));
        var runners = machines.ConvertAll(machine => new Runner(machine));
        runners.ForEach(runner => runner.Start());
        using (interrupted.Token.Register(() => runners.ForEach(runner => runner.Stop())))
        {
            Task.WaitAny(Task.WhenAll(runners.Select(runner => runner.Completion)));
        }

        if (all[0] != arguments.Options && arguments.Options.TraceFile is { } trace)
        {
            LocalCluster.Merge([.. all.Select(options => options.TraceFile!)], trace);
        }

        machines.ForEach(machine => log.WriteLine(modules.Count == 0 ? "There is nothing to run: neither the project nor its references hold a module."
            : machine.Supervisor?.GetStatistics().ToString() ?? $"Simulated {Wording.Time(machine.Now)}. {machine.Node?.GetStatistics()}".TrimEnd()));

        // The node at fault comes before those that it took along.
        foreach (var (runner, _) in runners.Zip(machines).OrderBy(pair => pair.Second.Node?.Error is not null))
        {
            runner.Completion.GetAwaiter().GetResult();
        }
    }

    private static List<Machine> CreateAll(List<MachineOptions> all, Func<MachineOptions, Machine> create)
    {
        var machines = new List<Machine>();
        try
        {
            all.ForEach(options => machines.Add(create(options)));
            return machines;
        }
        catch (GiottoException)
        {
            machines.ForEach(machine => machine.Close());

            // Only the parts of a cluster's trace get here: a machine that fails to load has written none.
            machines.Select(machine => machine.Options.TraceFile).OfType<string>().ToList().ForEach(File.Delete);
            throw;
        }
    }

    // Constructors and initializers are the user's code, so they too may be stuck when a signal comes.
    private static Machine Create(Func<Machine> create, CancellationToken interrupted)
    {
        var creation = Task.Factory.StartNew(create, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        WaitHandle.WaitAny([((IAsyncResult)creation).AsyncWaitHandle, interrupted.WaitHandle]);
        return Task.WaitAny([creation], TimeSpan.FromTicks(2 * Supervisor.Grace / 100)) < 0
            ? throw RunErrors.Stuck("a constructor or an initializer", 0)
            : creation.GetAwaiter().GetResult();
    }
}
