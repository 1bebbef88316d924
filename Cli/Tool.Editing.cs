using System.CommandLine;
using Giotto.Cli.Lsp;
using Giotto.Cli.Projects;
using static Giotto.App.ConsoleRun;

namespace Giotto.Cli;

// The commands 'format' and 'lsp'.
internal sealed partial class Tool
{
    private Command Format()
    {
        var files = Sources("TDL files, folders or projects. The other languages are left as they are.");
        var check = new Option<bool>("--check") { Description = "Change nothing. Name the untidy files, and exit with 1 if there are any." };
        var command = new Command("format", "Tidy TDL files in place.") { files, check };
        command.SetAction(call =>
        {
            var given = new GivenFiles(call.GetRequiredValue(files));
            var problems = given.Problems.ToList();
            var onlyChecks = call.GetValue(check);
            var untidy = given.Paths.Where(path => FileFormatter.Format(path, writes: !onlyChecks, problems)).ToList();
            problems.ForEach(output.WriteLine);
            untidy.ForEach(path => output.WriteLine(onlyChecks ? $"{path} is not formatted." : $"Formatted {path}."));
            foreach (var path in problems.Where(item => !item.Problem.IsCallers).Select(item => item.File.Path).Distinct())
            {
                output.WriteLine($"{path} is left as it is until these errors are corrected.");
            }

            return problems.Exists(item => item.Problem.IsCallers) ? WrongCall
                : problems.Count > 0 || (onlyChecks && untidy.Count > 0) ? Fault
                : Success;
        });
        return command;
    }

    private Command Serve()
    {
        // Many clients pass this flag to every server.
        var stdio = new Option<bool>("--stdio") { Hidden = true };
        var command = new Command("lsp", "Run the language server for an editor, on standard input and output.") { stdio };
        command.SetAction(_ =>
        {
            Console.SetOut(errors);
            return Connection.Serve(Console.OpenStandardInput(), Console.OpenStandardOutput(), errors);
        });
        return command;
    }
}
