using System.ComponentModel;
using Giotto.Easm;

namespace Giotto.CompilerServices;

/// <summary>One call's copies of its ports. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Arguments
{
    private readonly Cell?[] _cells;

    internal Arguments(Cell?[] cells) => _cells = cells;

    internal NamedPorts? Named { get; set; }

    /// <summary>The copy for the parameter with this index.</summary>
    public ref T At<T>(int index) => ref ((Cell<T>)_cells[index]!).Value;

    internal bool Holds<T>(int index) => _cells[index] is Cell<T>;
}
