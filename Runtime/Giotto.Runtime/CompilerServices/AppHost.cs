using System.ComponentModel;
using Giotto.App;

namespace Giotto.CompilerServices;

/// <summary>What the generated <c>GiottoApp</c> calls. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class AppHost
{
    /// <summary>Runs the modules as the command line says.</summary>
    /// <returns>The exit code.</returns>
    public static int Run(string[] args, IReadOnlyList<ModuleDefinition> modules, Action<MachineOptions>? configure) =>
        new ConsoleRun(Console.Out, Console.Error).Run(args, modules, configure);
}
