using System.ComponentModel;
using Giotto.App;

namespace Giotto.CompilerServices;

/// <summary>What the generated <c>GiottoApp</c> calls. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class AppHost
{
    /// <summary>
    /// Runs the modules as the command line says.
    /// <paramref name="connect"/> makes the bus for a URL, if the project has one.
    /// </summary>
    /// <returns>The exit code.</returns>
    public static int Run(
        string[] args,
        IReadOnlyList<ModuleDefinition> modules,
        Action<MachineOptions>? configure,
        Func<string, Bus>? connect) =>
        new ConsoleRun(output: null, errors: null, connect).Run(args, modules, configure);
}
