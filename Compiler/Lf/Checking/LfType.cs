using Giotto.Lf;

namespace Giotto.Compiler.Lf.Checking;

internal enum TypeKind
{
    /// <summary>Of what has an error. It fits everything, so that the error is reported once.</summary>
    Invalid,
    Signed,
    Unsigned,
    Set,
    Boolean,
    Char,
    Array,
    Record,
    Alphabet,

    /// <summary>Of a constant, which fits any integer type that holds it.</summary>
    AnyInteger,

    /// <summary>Of a set literal. Its bits are those of a signed 64-bit number, so that a complement fits any width.</summary>
    AnySet,
    String,
}

internal sealed record Field(string Name, LfType Type, int Offset);

internal sealed record Symbol(string Name, int Id, LfType Alphabet, IReadOnlyList<LfType> Values);

/// <summary>A type. Two are the same only if they are one object, which is name equivalence. Values are packed, with no padding.</summary>
internal sealed class LfType(TypeKind kind, string name, long size)
{
    public static LfType Invalid { get; } = new(TypeKind.Invalid, "?", 1);

    public static LfType AnyInteger { get; } = new(TypeKind.AnyInteger, "an integer", 8);

    public static LfType AnySet { get; } = new(TypeKind.AnySet, "a set", 8);

    public static LfType String { get; } = new(TypeKind.String, "a string", 0);

    public static LfType Boolean { get; } = new(TypeKind.Boolean, "BOOLEAN", 1);

    public static LfType Char { get; } = new(TypeKind.Char, "CHAR", 1);

    /// <summary>In each family from the smallest to the largest.</summary>
    public static IReadOnlyList<LfType> Sized { get; } =
    [
        .. from family in new[] { (Kind: TypeKind.Signed, Name: "INT"), (Kind: TypeKind.Unsigned, Name: "UINT"), (Kind: TypeKind.Set, Name: "SET") }
           from size in Enumerable.Range(0, 3).Select(power => 1 << power)
           select new LfType(family.Kind, $"{family.Name}{8 * size}", size),
    ];

    public static LfType Int32 => Sized[2];

    public static LfType UInt32 => Sized[5];

    public static LfType Interrupt { get; } = Builtin("SYSTEM", "Interrupt", ("interrupt", []));

    public static LfType Time { get; } = Builtin("", "TIME", ("NOW", [Int32]), ("TIMEOUT", [Int32]));

    public TypeKind Kind { get; } = kind;

    /// <summary>For one that a module declares, the path to it there, such as <c>Server.Table.element</c>.</summary>
    public string Name { get; } = name;

    public string Module { get; init; } = "";

    public long Size { get; } = size;

    public LfType? Element { get; init; }

    public int Length { get; init; }

    public IReadOnlyList<Field> Fields { get; init; } = [];

    public List<Symbol> Symbols { get; } = [];

    /// <summary>How many arrays and records are nested in it.</summary>
    public int Depth { get; init; }

    /// <summary>Whether it consists of ports. A type holds ports or data, never both.</summary>
    public bool IsPort => Kind == TypeKind.Alphabet || (Element ?? (Fields.Count > 0 ? Fields[0].Type : null))?.IsPort == true;

    public bool IsInteger => Kind is TypeKind.Signed or TypeKind.Unsigned or TypeKind.AnyInteger;

    public bool IsSet => Kind is TypeKind.Set or TypeKind.AnySet;

    public bool IsStructured => Kind is TypeKind.Array or TypeKind.Record;

    public bool IsText => Kind == TypeKind.String || Element == Char;

    public long Least => Kind == TypeKind.AnyInteger ? int.MinValue : Kind == TypeKind.Signed ? -(1L << (Bits - 1)) : 0;

    public long Most => Kind == TypeKind.AnyInteger ? uint.MaxValue : Kind == TypeKind.Boolean ? 1 : (1L << (Kind == TypeKind.Signed ? Bits - 1 : Bits)) - 1;

    public int Bits => 8 * (int)Size;

    public bool Holds(long value) => value >= Least && value <= Most;

    public override string ToString() => Kind >= TypeKind.AnyInteger ? Name : $"of the type {Name}";

    private static LfType Builtin(string module, string name, params (string Name, LfType[] Values)[] symbols)
    {
        var type = new LfType(TypeKind.Alphabet, name, LfFacts.PortSize) { Module = module };
        type.Symbols.AddRange(symbols.Select((symbol, id) => new Symbol(symbol.Name, id, type, symbol.Values)));
        return type;
    }
}
