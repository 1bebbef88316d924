using Giotto.App;
using Giotto.Cli;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tests.Easm;
using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests.Lf;

internal static class Programs
{
    /// <summary>Compiles modules together. A text that is not a whole module is the inside of the module M, which imports Out and SYSTEM.</summary>
    public static List<ModuleDefinition> Load(params IEnumerable<string> sources)
    {
        List<SourceFile> files = [.. sources.Select(text => new SourceFile(
            "M.lf", text.Contains("MODULE ", StringComparison.Ordinal) ? text : $"MODULE M; IMPORT Out, SYSTEM;\n{text}\nEND M."))];
        var compiler = Compile.All(files).Compiler;
        Assert.IsFalse(compiler.HasErrors, string.Join('\n', compiler.Diagnostics.Select(item => $"{item}\n{item.File.Text}").Take(2)));
        return LfBuild.Load(compiler.LfModules);
    }

    /// <summary>What 100 ms print, and then the fault if there is one. Inputs are as for E machine programs.</summary>
    public static string Run(IEnumerable<ModuleDefinition> modules, string inputs = "", Device? device = null)
    {
        using var output = new StringWriter();
        var rows = Machines.Trace(modules, inputs, options => (options.Output, options.Device) = (output, device));
        return $"{output.ToString().Replace('\n', ' ')}{rows.Brief("")}".Trim();
    }

    public static string Run(string source, string inputs = "") => Run(Load(source), inputs);

    /// <summary>The same for a run of any length.</summary>
    public static string RunFor(
        TimeSpan length, IEnumerable<ModuleDefinition> modules, string inputs = "", Device? device = null)
    {
        using var folder = new TempFolder();
        using var output = new StringWriter();
        var file = Machines.Inputs(folder, inputs);
        var run = ProgramRun.Step(modules, new MachineOptions { InputsFile = file, Output = output, Device = device });
        try
        {
            run.StepUntil((long)length.TotalMicroseconds);
        }
        catch (GiottoException error)
        {
            output.Write(error.Diagnostic);
        }

        run.EndHere();
        return output.ToString().Replace('\n', ' ').Trim();
    }

    /// <summary>Checks a verdict and a part of its report, and that a fault replays with the same report.</summary>
    public static CheckResult AssertVerdict(List<ModuleDefinition> modules, CheckVerdict verdict, string says)
    {
        var result = Verify(modules, options => options.MaxStates = 120_000);
        Assert.AreEqual(verdict, result.Verdict, result.ToString());
        Assert.Contains(says, result.ToString());
        if (result.Schedule is { } schedule)
        {
            Assert.AreEqual(result.ToString(), Verify(modules, options => options.Replay = schedule).ToString());
        }

        return result;
    }

    public static CheckResult Verify(IEnumerable<ModuleDefinition> modules, Action<CheckerOptions>? configure = null)
    {
        var options = new CheckerOptions();
        configure?.Invoke(options);
        return ModelChecker.VerifyAll(modules, options);
    }
}
