using System.CommandLine;
using System.Globalization;
using Giotto.Diagnostics;
using Giotto.Text;
using static Giotto.App.ConsoleRun;

namespace Giotto.Cli;

// The command 'verify'.
internal sealed partial class Tool
{
    /// <summary>The exit code of a search that found no fault, but did not see everything.</summary>
    private const int Incomplete = 3;

    private Command Verify()
    {
        var files = Sources();
        var states = new Option<string>("--max-states") { Description = "Stop after storing this many states.", HelpName = "N" };
        var memory = new Option<string>("--max-memory") { Description = "Stop when they take this many MiB, 1024 by default.", HelpName = "N" };
        var time = new Option<string>("--max-time") { Description = "Stop after this long, as in 30s.", HelpName = "TIME" };
        var ranges = new Option<string[]>("--range") { Description = "The values of an input. Repeatable.", HelpName = "Module.port.symbol=0..3" };
        var replay = new Option<string>("--replay") { Description = "Run a counterexample again, in place of a search.", HelpName = "SCHEDULE" };
        var command = new Command("verify", "Model-check LF modules for deadlocks, failed ASSERTs and traps.") { files, states, memory, time, ranges, replay };
        command.SetAction(call =>
        {
            T? Setting<T>(Option<string> option, Func<string, T> parse)
                where T : struct
            {
                try
                {
                    return call.GetValue(option) is { } text ? parse(text) : null;
                }
                catch (FormatException needs)
                {
                    throw RunErrors.BadArgument($"{option.Name} needs {needs.Message}, not {Wording.Quote(call.GetValue(option)!)}.");
                }
            }

            try
            {
                var options = new CheckerOptions { Replay = call.GetValue(replay), Progress = errors.WriteLine };
                options.MaxStates = Setting(states, Count) ?? options.MaxStates;
                options.MaxMemory = ((long?)Setting(memory, Count) << 20) ?? options.MaxMemory;
                options.MaxTime = Setting(time, text => TimeSpan.FromMicroseconds(TimeText.Microseconds(text)));
                Array.ForEach(call.GetValue(ranges) ?? [], options.Ranges.Add);
                return Verify(LoadToRun(call, files), options);
            }
            catch (GiottoException error)
            {
                errors.WriteLine(error.Diagnostic);
                return error.IsCallers ? WrongCall : Fault;
            }
        });
        return command;
    }

    private static int Count(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) && count > 0 ? count : throw new FormatException("a number above 0");

    private int Verify(Compiler.FileCompiler compiler, CheckerOptions options)
    {
        compiler.Compile();
        if (Report(compiler, errors) is not Success and var failure)
        {
            return failure;
        }

        if (compiler.LfModules.Count == 0)
        {
            return Refuse(Diagnostic.CommandLine, ProjectErrors.NothingToVerify());
        }

        // The states get the memory that the C# compiler had.
        var modules = LfBuild.Load(compiler.LfModules);
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        var result = ModelChecker.VerifyAll(modules, options);
        output.WriteLine(result);
        return result.Verdict switch { CheckVerdict.Verified => Success, CheckVerdict.Incomplete => Incomplete, _ => Fault };
    }
}
