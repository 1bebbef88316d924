using System.ComponentModel;
using Giotto.Lf;

namespace Giotto.CompilerServices;

/// <summary>What the compiler made of an LF module. Ids are the order of the calls. For generated code only.</summary>
/// <param name="file">The name of its source.</param>
/// <param name="key">The hash of what importers depend on.</param>
/// <param name="builtinChannels">A bit for each interrupt line that it names, and the next for <c>TIME ? NOW</c>.</param>
/// <param name="isLibrary">Whether it has no state and no body.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class LfModuleCode(string file, int key, int builtinChannels, bool isLibrary)
{
    internal string File { get; } = file;

    internal int Key { get; } = key;

    internal bool IsLibrary { get; } = isLibrary;

    internal bool ReadsTime => (builtinChannels & LfFacts.ReadsTime) != 0;

    /// <summary>Code that reads the clock and does not say how it uses it is neither guessable nor relative.</summary>
    internal bool IsGuessable { get; private set; } = (builtinChannels & LfFacts.ReadsTime) == 0;

    internal bool IsRelative { get; private set; } = (builtinChannels & LfFacts.ReadsTime) == 0;

    internal IEnumerable<int> Lines =>
        Enumerable.Range(0, LfFacts.Lines).Where(line => (builtinChannels & (1 << line)) != 0);

    internal List<(LfDefinition Module, int Key, int[] Ports)> Imports { get; } = [];

    internal List<ProcessCode> Processes { get; } = [];

    internal List<Site> Sites { get; } = [];

    internal List<ExportedPort> Exports { get; } = [];

    internal List<string> Ranges { get; } = [];

    internal List<LfShape> Layouts { get; } = [];

    /// <summary>
    /// Adds an import, with the key that this was compiled against and the offsets of the ports that it uses there.
    /// </summary>
    public void Import(LfDefinition module, int key, params int[] ports) => Imports.Add((module, key, ports));

    /// <summary>
    /// Adds a process.
    /// Its frame begins with <paramref name="portArguments"/> ports, and has <paramref name="portLocals"/> more at an
    /// offset.
    /// </summary>
    public void Process<TFrame>(
        string name,
        Action<LfProcess> run,
        Func<LfProcess, int, bool>? accepts,
        int portArguments,
        int localsOffset,
        int portLocals)
        where TFrame : unmanaged =>
        Processes.Add(
            new ProcessCode(name, run, accepts, (System.Runtime.CompilerServices.Unsafe.SizeOf<TFrame>() + 7) & ~7, portArguments, localsOffset, portLocals));

    /// <summary>Adds a place in the source at which a process can wait or trap.</summary>
    public void Site(int line, int column, string text, LfSymbol? symbol = null, bool isIdle = false) =>
        Sites.Add(new Site(File, line, column, text, symbol, isIdle));

    /// <summary>Adds a port that the host has ends for.</summary>
    public void Export(string name, int offset, params LfSymbol[] symbols) =>
        Exports.Add(new ExportedPort(name, offset, symbols));

    /// <summary>Adds the text of a <c>RANGE</c> comment.</summary>
    public void Range(string text) => Ranges.Add(text);

    /// <summary>Adds an array or a record that is read whole from the device.</summary>
    public void Layout(LfShape shape) => Layouts.Add(shape);

    /// <summary>Tells the model checker how the processes that have been added use the clock.</summary>
    /// <param name="isGuessable">Whether trying both results of each <see cref="LfProcess.Guess"/> covers them.</param>
    /// <param name="times">
    /// For each process, the offsets of the times in its frame. It is null unless only their differences matter.
    /// </param>
    public void Clock(bool isGuessable, int[][]? times)
    {
        IsGuessable = isGuessable;
        IsRelative = times is not null;
        for (var id = 0; id < times?.Length; id++)
        {
            Processes[id] = Processes[id] with { Times = times[id] };
        }
    }
}
