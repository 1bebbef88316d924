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

    /// <summary>What lets an app be started again as the process of its isolated machine.</summary>
    /// <param name="hasNats">Whether the project has a bus.</param>
    /// <param name="isNative">Whether it is for Native AOT. With a JIT, the runtime's startup hook is the way in.</param>
    public static string IsolatedApp(bool hasNats, bool isNative)
    {
        const string Name = "GiottoIsolatedAppAttribute";
        var code = new CodeWriter("By Giotto.Sdk.");
        code.Line($"[assembly: global::{CSharpNames.GeneratedNamespace}.{Name}]");
        code.Namespace(CSharpNames.GeneratedNamespace, () =>
        {
            code.Line("[global::Microsoft.CodeAnalysis.Embedded]");
            code.Block($"internal sealed class {Name} : {Services}.IsolatedAppAttribute", () =>
            {
                var list = $"global::System.Collections.Generic.IReadOnlyList<{Runtime}.ModuleDefinition>";
                code.Line($"public override {list} Modules => global::GiottoApp.Modules;");
                if (hasNats)
                {
                    code.Line($"public override {Runtime}.Bus Connect(string url) => new {Runtime}.NatsBus(url);");
                }

                if (isNative)
                {
                    code.Line("public override bool HasNativeEntry => true;");
                    code.Line("[global::System.Runtime.CompilerServices.ModuleInitializer]");
                    code.Line($"internal static void Enter() => EnterNativeChild(typeof({Name}));");
                }
            });
        });
        return code.ToString();
    }
}
