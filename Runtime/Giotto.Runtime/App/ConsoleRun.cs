using System.Runtime.InteropServices;
using Giotto.Kernel;
using Giotto.RealTime;
using Giotto.Text;

namespace Giotto.App;

/// <summary>A run from a command line: flags in, summary and exit code out. Standard output is left to the program.</summary>
internal sealed class ConsoleRun(TextWriter output, TextWriter errors)
{
    public const int Success = 0;
    public const int Fault = 1;
    public const int WrongCall = 2;

    public int Run(IReadOnlyList<string> args, IReadOnlyList<ModuleDefinition> modules, Action<MachineOptions>? configure)
    {
        try
        {
            var arguments = RunArguments.Parse(args, MachineOptions.From(configure));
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
        var supervisor = arguments.Simulate ? null : new Supervisor(arguments.Options, warning => errors.WriteLine($"warning: {warning}"));
        var machine = Create(() => Machine.Create(modules, arguments.Options, supervisor), interrupted.Token);
        var runner = new Runner(machine);
        runner.Start();
        using (interrupted.Token.Register(runner.Stop))
        {
            Task.WaitAny(runner.Completion);
        }

        errors.WriteLine(
            machine.Components.Count == 0 ? "There is nothing to run: neither the project nor its references hold a module."
            : supervisor?.GetStatistics().ToString() ?? $"Simulated {Wording.Time(machine.Now)}.");
        runner.Completion.GetAwaiter().GetResult();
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
