using Sprache;

namespace Giotto.Compiler.Parsing;

/// <summary>A place for Sprache that is only a number. Lines are found later, by the source file.</summary>
internal abstract class OffsetInput(string source, int position) : IInput
{
    private Dictionary<object, object>? _memos;

    public string Source { get; } = source;

    public int Position { get; } = position;

    public abstract bool AtEnd { get; }

    public char Current => Source[Position];

    public int Line => 1;

    public int Column => Position + 1;

    public IDictionary<object, object> Memos => _memos ??= [];

    public abstract IInput Advance();

    public bool Equals(IInput? other) => other?.Position == Position;

    public override bool Equals(object? obj) => Equals(obj as IInput);

    public override int GetHashCode() => Position;
}
