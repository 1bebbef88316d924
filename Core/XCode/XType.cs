namespace Giotto.XCode;

/// <summary>The first three are also the ids of the basic types.</summary>
internal enum XKind : byte
{
    Integer,
    Real,
    Boolean,
    Array,
    Record,
}

internal sealed record XField(string Name, int Type, int Offset);

/// <summary>A type, laid out as C# lays out a sequential struct. It refers only to types before it.</summary>
internal sealed record XType(string Name, XKind Kind, int Size)
{
    public int Element { get; init; } = XModule.None;

    public int Length { get; init; }

    public IReadOnlyList<XField> Fields { get; init; } = [];
}
