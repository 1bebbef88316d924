using System.ComponentModel;

namespace Giotto.CompilerServices;

/// <summary>A symbol of an alphabet, with the shapes of its values. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class LfSymbol(string name, params LfShape[] values)
{
    internal string Name { get; } = name;

    internal LfShape[] Values { get; } = values;

    /// <summary>Of the whole message. It is null for a signal.</summary>
    internal LfShape? Shape { get; } = values.Length > 1
        ? new([.. values.Select(value => ("", value))])
        : values.FirstOrDefault();

    internal int Size => Shape?.Size ?? 0;

    internal int OffsetOf(int value) => Values.Take(value).Sum(shape => shape.Size);

    internal string Show(byte[] bytes, int offset) =>
        Values.Length == 0
            ? Name
            : $"{Name}({string.Join(", ", Values.Select((shape, index) => shape.Show(bytes, offset + OffsetOf(index))))})";
}
