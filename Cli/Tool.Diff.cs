using System.CommandLine;
using Giotto.Cli.Diff;
using static Giotto.App.ConsoleRun;

namespace Giotto.Cli;

internal sealed partial class Tool
{
    private Command Diff()
    {
        var first = new Argument<string>("a") { Description = "A trace." };
        var second = new Argument<string>("b") { Description = "The trace to compare it with." };
        var command = new Command("diff", "Print where two traces differ. The exit code is 1 if they do.") { first, second };
        command.SetAction(call =>
        {
            void Warn(string warning) => errors.WriteLine($"warning: {warning}");

            try
            {
                using var a = new TraceStream(call.GetRequiredValue(first), Warn);
                using var b = new TraceStream(call.GetRequiredValue(second), Warn);
                var comparison = TraceComparison.Of(a, b);
                output.WriteLine(DiffText.Of(comparison));
                return comparison.Differences.Count > 0 ? Fault : Success;
            }
            catch (GiottoException error)
            {
                errors.WriteLine(error.Diagnostic);
                return WrongCall;
            }
        });
        return command;
    }
}
