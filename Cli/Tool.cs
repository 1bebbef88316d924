using System.CommandLine;
using System.CommandLine.Parsing;
using Giotto.Compiler;
using Giotto.ECode;

namespace Giotto.Cli;

/// <summary>The commands of <c>giotto</c>.</summary>
internal sealed class Tool(TextWriter output, TextWriter errors)
{
    private const int Success = 0;
    private const int Fault = 1;
    private const int WrongCall = 2;

    public static int Run(string[] args, TextWriter output, TextWriter errors)
    {
        var tool = new Tool(output, errors);
        var root = new RootCommand("Checks, compiles and decodes timing files.") { tool.Check(), tool.Compile(), tool.Decode() };
        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var exitCode = parsed.Invoke(new InvocationConfiguration { Output = output, Error = errors });
        return parsed.Action is System.CommandLine.Invocation.ParseErrorAction ? WrongCall : exitCode;
    }

    private static Argument<string[]> Sources() => new("files")
    {
        Description = "The sources, and the .ecode files of any other modules that they import.",
        Arity = ArgumentArity.OneOrMore,
        CustomParser = result => [.. result.Tokens.SelectMany(token => Expand(token.Value, result))],
    };

    // Windows shells leave wildcards to the program.
    private static IEnumerable<string> Expand(string word, ArgumentResult result)
    {
        if (word.StartsWith('-') && !File.Exists(word))
        {
            result.AddError($"Unrecognized option '{word}'.");
        }

        var folder = Path.GetDirectoryName(word) ?? "";
        var matches = word.Contains('*') && !File.Exists(word) && Directory.Exists(Path.Combine(".", folder))
            ? Directory.GetFiles(Path.Combine(".", folder), Path.GetFileName(word))
            : [];
        return matches.Length == 0 ? [word] : matches.Select(match => Path.Combine(folder, Path.GetFileName(match))).Order(StringComparer.Ordinal);
    }

    private static FileCompiler Load(string[] files)
    {
        var compiler = new FileCompiler();
        Array.ForEach(files, compiler.Add);
        return compiler;
    }

    private static int Report(FileCompiler compiler, TextWriter writer)
    {
        foreach (var diagnostic in compiler.Diagnostics)
        {
            writer.WriteLine(diagnostic);
        }

        return compiler.Diagnostics.Any(item => item.Problem.IsCallers) ? WrongCall : compiler.HasErrors ? Fault : Success;
    }

    private Command Check()
    {
        var files = Sources();
        var command = new Command("check", "Print the errors of timing files.") { files };
        command.SetAction(call =>
        {
            var compiler = Load(call.GetRequiredValue(files));
            compiler.Compile();
            return Report(compiler, output);
        });
        return command;
    }

    private Command Compile()
    {
        var files = Sources();
        var folder = new Option<string>("--output", "-o") { Description = "The folder to write to.", HelpName = "folder", DefaultValueFactory = _ => "." };
        var command = new Command("compile", "Write <Module>.ecode for each module.") { files, folder };
        command.SetAction(call =>
        {
            var compiler = Load(call.GetRequiredValue(files));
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
            if (compiler.ReadECode(call.GetRequiredValue(file), ECodeReader.Read) is { } module)
            {
                using var listing = new StringWriter();
                ECodeListing.Write(module, listing);
                output.Write(listing.ToString());
            }

            return Report(compiler, errors);
        });
        return command;
    }
}
