using static Giotto.Generators.Emitting.Known;

namespace Giotto.Generators.Emitting;

/// <summary>What every project gets, whatever its modules are.</summary>
internal static class AppEmitter
{
    /// <summary>
    /// Completes the SDK's GeneratorCheck.cs, which does not compile without it. It must be an ordinary output: those made at
    /// initialization outlive a generator that throws.
    /// </summary>
    public static string GeneratorCheck(int checksumOfSources)
    {
        var code = new CodeWriter("By Giotto.Sdk.");
        code.Namespace(CSharpNames.GeneratedNamespace, () => code.Block("internal static partial class GeneratorCheck", () =>
        {
            code.Line("// Hot reload cannot replace E code. Nor can it change a constant, so this one makes it restart the app.");
            code.Line($"internal const int TimingFiles = {Literal(checksumOfSources)};");
            code.Line("private static partial void TheGiottoGeneratorDidNotRunSeeTheWarnings() { }");
        }));
        return code.ToString();
    }

    public static string App(IEnumerable<string> definitions, bool hasNats)
    {
        var code = new CodeWriter("By Giotto.Sdk.");
        code.Summary("Runs the modules of this project and of its references.");

        // Embedded, so that a project which sees another's internals still has only its own.
        code.Line("[global::Microsoft.CodeAnalysis.Embedded]");
        code.Block("internal static class GiottoApp", () =>
        {
            code.Summary("Every module of this project and of its references.");
            code.Line(
                $"public static global::System.Collections.Generic.IReadOnlyList<{Runtime}.ModuleDefinition> Modules => new {Runtime}.ModuleDefinition[]");
            code.Line(string.Concat(["{\n", .. definitions.Select(definition => $"    new {definition}(),\n"), "};"]));
            code.Summary("Runs <see cref=\"Modules\"/> as the command line says, and returns the exit code.");
            code.Line("/// <param name=\"args\">The flags, which <c>--help</c> lists.</param>");
            code.Line("/// <param name=\"configure\">Sets options. A flag wins over what it sets.</param>");
            code.Line($"public static int Run(string[] args, global::System.Action<{Runtime}.MachineOptions>? configure = null) =>");
            code.Line($"    {Services}.AppHost.Run(args, Modules, configure, {(hasNats ? $"url => new {Runtime}.NatsBus(url)" : "null")});");
        });
        return code.ToString();
    }
}
