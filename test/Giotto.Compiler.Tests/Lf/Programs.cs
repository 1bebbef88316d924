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

    public static CheckResult Verify(IEnumerable<ModuleDefinition> modules, Action<CheckerOptions>? configure = null)
    {
        var options = new CheckerOptions();
        configure?.Invoke(options);
        return ModelChecker.VerifyAll(modules, options);
    }
}
