namespace Giotto.ECode;

/// <summary>The numbers are those of the file format.</summary>
internal enum ValueKind : byte
{
    Opaque,
    Byte,
    Short,
    Int,
    Long,
    Float,
    Double,
    Boolean,
    Char,
    String,
}

/// <summary>A basic type, or the opaque type <paramref name="Name"/> of <paramref name="Module"/>.</summary>
internal sealed record PortType(ValueKind Kind, string Module = "", string Name = "")
{
    public static IEnumerable<PortType> Basic =>
        Enumerable.Range(1, (int)ValueKind.String).Select(kind => new PortType((ValueKind)kind));

    /// <summary>Whether <see cref="Name"/> is the full name of a C# type, which is one type in all TDL modules.</summary>
    public bool IsCSharpName => Kind == ValueKind.Opaque && Module.Length == 0;

    public override string ToString() =>
        Kind != ValueKind.Opaque ? Kind.ToString().ToLowerInvariant() : Module.Length == 0 ? Name : $"{Module}.{Name}";

    /// <summary>Null if a constant fits this type, or else the remedy.</summary>
    public string? Misfit(ConstValue value) => (Kind, value) switch
    {
        (ValueKind.Byte, IntegerValue { Value: >= 0 and <= 255 }) => null,
        (ValueKind.Short, IntegerValue { Value: >= short.MinValue and <= short.MaxValue }) => null,
        (ValueKind.Int, IntegerValue { FitsInt32: true }) => null,
        (ValueKind.Long or ValueKind.Float or ValueKind.Double, IntegerValue) => null,
        (ValueKind.Float, RealValue real) when !float.IsInfinity((float)real.Value) => null,
        (ValueKind.Double, RealValue) or (ValueKind.Boolean, BooleanValue) => null,
        (ValueKind.Char, StringValue { Value.Length: 1 }) or (ValueKind.String, StringValue) => null,
        (ValueKind.Opaque, MemberValue member) when member.Type == this => null,
        (ValueKind.Opaque, MemberValue) => $"Use a member of '{Name}'.",
        (ValueKind.Byte, _) => "Use an integer from 0 to 255.",
        (ValueKind.Short, _) => "Use an integer from -32768 to 32767.",
        (ValueKind.Int, _) => "Use an integer from -2147483648 to 2147483647.",
        (ValueKind.Long, _) => "Use an integer.",
        (ValueKind.Float, RealValue) => "Use the type 'double'.",
        (ValueKind.Float or ValueKind.Double, _) => "Use a number.",
        (ValueKind.Boolean, _) => "Use true or false.",
        (ValueKind.Char, _) => "Use one character in quotes.",
        (ValueKind.String, _) => "Put it in quotes.",
        _ => "An opaque type has no constants.",
    };
}
