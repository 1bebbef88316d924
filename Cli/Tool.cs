using System.CommandLine;
using System.CommandLine.Parsing;
using Giotto.App;
using Giotto.Cli.Projects;
using Giotto.Compiler;
using Giotto.Diagnostics;
using Giotto.Easm;
using Giotto.XGiotto;
using static Giotto.App.ConsoleRun;

namespace Giotto.Cli;

/// <summary>The commands of <c>giotto</c>.</summary>
internal sealed partial class Tool(TextWriter output, TextWriter errors)
{
    private readonly Option<bool> _allowRaces = new("--allow-races") { Description = "Accept xGiotto programs with races. They run in a fixed order." };

    public static int Run(string[] args, TextWriter output, TextWriter errors)
    {
        var tool = new Tool(output, errors);
        var root = new RootCommand("Checks, formats, compiles, decodes, runs, analyses, draws and verifies timing files.")
        {
            tool.Check(), tool.Compile(), tool.Decode(), tool.Run(), tool.Analyze(), tool.WriteReport(), tool.Verify(),
            tool.Tune(), tool.Diff(), tool.Format(), tool.Serve(), new Monitor.MonitorCommand(output, errors).Create(),
        };
        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            // The message repeats the arguments, of which one may hold a password.
            parsed = root.Parse([.. args.Select(RunArguments.WithoutSecrets)], parsed.Configuration);
        }

        try
        {
            var exitCode = parsed.Invoke(new InvocationConfiguration { Output = output, Error = errors, EnableDefaultExceptionHandler = false });
            return parsed.Action is System.CommandLine.Invocation.ParseErrorAction ? WrongCall : exitCode;
        }
        catch (Exception error) when (error.GetBaseException() is OutOfMemoryException)
        {
            errors.WriteLine(Diagnostic.About(Diagnostic.CommandLine, ProjectErrors.OutOfMemory(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20)));
            return Fault;
        }
    }

    private static Argument<string[]> Sources(
        string description = "Sources, folders or projects, and the .ecode files of any other modules that they import.") =>
        new("files")
        {
            Description = description,
            Arity = ArgumentArity.OneOrMore,
            CustomParser = result => [.. result.Tokens.SelectMany(token => Expand(token.Value, result))],
        };

    // Windows shells leave wildcards to the program.
    private static IEnumerable<string> Expand(string word, ArgumentResult result)
    {
        if ((word.StartsWith('-') || word.Contains("://", StringComparison.Ordinal)) && !File.Exists(word))
        {
            result.AddError($"'{word}' is neither an option nor a file.");
        }

        var folder = Path.GetDirectoryName(word) ?? "";
        var matches = word.Contains('*') && !File.Exists(word) && Directory.Exists(Path.Combine(".", folder))
            ? Directory.GetFiles(Path.Combine(".", folder), Path.GetFileName(word))
            : [];
        return matches.Length == 0 ? [word] : matches.Select(match => Path.Combine(folder, Path.GetFileName(match))).Order(StringComparer.Ordinal);
    }

    private static int Report(FileCompiler compiler, TextWriter writer)
    {
        foreach (var diagnostic in compiler.Diagnostics)
        {
            writer.WriteLine(diagnostic);
        }

        return compiler.Diagnostics.Any(item => item.Problem.IsCallers) ? WrongCall : compiler.HasErrors ? Fault : Success;
    }

    private FileCompiler Load(ParseResult call, Argument<string[]> files) =>
        Load(call, new GivenFiles(call.GetRequiredValue(files)), withReferences: true);

    // What is to be run must be all there as source, so it cannot do with the interfaces of references.
    private FileCompiler LoadToRun(ParseResult call, Argument<string[]> files) =>
        Load(call, new GivenFiles(call.GetRequiredValue(files)), withReferences: false);

    private FileCompiler Load(ParseResult call, GivenFiles given, bool withReferences)
    {
        var compiler = new FileCompiler(call.GetValue(_allowRaces) || given.OnlyProject?.AllowsRaces == true) { ReportsMistakes = true };
        given.Problems.ForEach(compiler.Report);
        given.Paths.ForEach(compiler.Add);
        if (withReferences)
        {
            given.AddReferencesTo(compiler);
        }

        return compiler;
    }

    private Command Check()
    {
        var files = Sources();
        var command = new Command("check", "Print the errors of timing files.") { files, _allowRaces };
        command.SetAction(call =>
        {
            var compiler = Load(call, files);
            compiler.Compile();
            return Report(compiler, output);
        });
        return command;
    }

    private Command Compile()
    {
        var files = Sources();
        var folder = new Option<string>("--output", "-o") { Description = "The folder to write to.", HelpName = "folder", DefaultValueFactory = _ => "." };
        var command = new Command("compile", "Write <Module>.ecode for each module.") { files, folder, _allowRaces };
        command.SetAction(call =>
        {
            var compiler = Load(call, files);
            compiler.CompileTo(call.GetRequiredValue(folder));
            return Report(compiler, output);
        });
        return command;
    }

    private Command Decode()
    {
        var file = new Argument<string>("file") { Description = "An .ecode file." };
        var command = new Command("decode", "Print the listing of an .ecode file.") { file };
        command.SetAction(call =>
        {
            var compiler = new FileCompiler();
            output.Write(ECodeFile.Listing(compiler.References.AddFile(call.GetRequiredValue(file))));
            return Report(compiler, errors);
        });
        return command;
    }

    // The flags are an app's, and the runtime reads them, so that the two cannot come to differ.
    private Command Run()
    {
        var files = Sources();
        var command = new Command("run", "Run .xg, .easm and .lf programs that need no C#.") { files, _allowRaces };
        var flags = RunArguments.Descriptions.Where(flag => flag.Name != "--help")
            .Select(flag => flag.Value is null
                ? (Option)new Option<bool>(flag.Name) { Description = flag.Help, Arity = ArgumentArity.Zero }
                : new Option<string[]>(flag.Name) { Description = flag.Help, HelpName = flag.Value })
            .ToList();
        flags.ForEach(command.Add);
        command.SetAction(call =>
        {
            var compiler = LoadToRun(call, files);
            compiler.CompileToRun();
            List<ModuleDefinition> Programs() =>
            [
                .. compiler.Programs.Select(item => new InterpretedProgram(item.Code)),
                .. compiler.Machines.Select(code => new InterpretedMachine(code)),
                .. LfBuild.Load(compiler.LfModules),
            ];
            var given = flags.Select(call.GetResult).OfType<OptionResult>().Where(result => !result.Implicit)
                .SelectMany(result => result.Tokens.Select(token => $"{result.Option.Name}={token.Value}").DefaultIfEmpty(result.Option.Name));
            return Report(compiler, errors) is not Success and var failure
                ? failure
                : new ConsoleRun(output, errors, url => new NatsBus(url)).Run([.. given], Programs(), null);
        });
        return command;
    }
}
