using Giotto.CompilerServices;

namespace Giotto.Lf;

/// <summary>
/// A process as it was compiled.
/// <paramref name="Run"/> runs one action, and <paramref name="Accepts"/> tests the condition of a guard on
/// the message in its frame. The last three say where the frame holds ports.
/// </summary>
internal sealed record ProcessCode(
    string Name,
    Action<LfProcess> Run,
    Func<LfProcess, int, bool>? Accepts,
    int FrameSize,
    int PortArguments,
    int LocalsOffset,
    int PortLocals)
{
    /// <summary>The offsets at which the frame holds times, if only their differences matter.</summary>
    public int[] Times { get; init; } = [];
}

/// <summary>A command or an expression in a source.</summary>
internal sealed record Site(string File, int Line, int Column, string Text, LfSymbol? Symbol, bool IsIdle)
{
    public string Place => $"{File}({Line},{Column})";
}

internal sealed record ExportedPort(string Name, int Offset, LfSymbol[] Symbols);

/// <summary>A module among those of one run. Its body is the process whose id is its <see cref="Index"/>.</summary>
internal sealed class LinkedModule(LfDefinition definition, int index)
{
    public string Name { get; } = definition.Name;

    public LfModuleCode Code { get; } = definition.Code;

    public int Index { get; } = index;

    public LinkedModule[] Imports { get; set; } = [];

    public List<LinkedModule> Importers { get; } = [];

    public LinkedCode[] Processes { get; set; } = [];

    public LinkedModule Import(int import) => import < 0 ? this : Imports[import];
}

internal sealed class LinkedCode(ProcessCode process, LinkedModule module, int id)
{
    public ProcessCode Process { get; } = process;

    public Action<LfProcess> Run { get; } = process.Run;

    public LinkedModule Module { get; } = module;

    /// <summary>Among the processes of all modules.</summary>
    public int Id { get; } = id;
}

/// <summary>
/// A run-time check has failed.
/// The site is one of the module whose code runs, and the reason follows its text in a sentence.
/// </summary>
internal sealed class LfTrap(int site, string reason) : InvalidOperationException(reason)
{
    public const string DoesNotHold = "does not hold";

    public Trap In(LinkedModule module)
    {
        var at = module.Code.Sites[site];
        return new Trap(at.File, at.Line, at.Column, $"'{at.Text}' {Message}.");
    }
}
