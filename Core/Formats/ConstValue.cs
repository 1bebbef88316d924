using System.Globalization;

namespace Giotto.ECode;

/// <summary>The value of a constant. A time is an integer number of microseconds.</summary>
internal abstract record ConstValue
{
    /// <summary>The type that C# would give it.</summary>
    public PortType NaturalType() => this switch
    {
        MemberValue member => member.Type,
        IntegerValue integer => new(integer.FitsInt32 ? ValueKind.Int : ValueKind.Long),
        RealValue => new(ValueKind.Double),
        BooleanValue => new(ValueKind.Boolean),
        _ => new(ValueKind.String),
    };
}

internal sealed record IntegerValue(long Value) : ConstValue
{
    public bool FitsInt32 => Value is >= int.MinValue and <= int.MaxValue;

    public override string ToString() => Value.ToString(CultureInfo.InvariantCulture);
}

internal sealed record RealValue(double Value) : ConstValue
{
    // "R" gives different digits on .NET Framework and .NET, and both host the compiler.
    public override string ToString()
    {
        var text = Value.ToString("G15", CultureInfo.InvariantCulture);
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var parsed) || parsed != Value)
        {
            text = Value.ToString("G17", CultureInfo.InvariantCulture);
        }

        return text.All(c => c == '-' || char.IsDigit(c)) ? text + ".0" : text;
    }
}

internal sealed record BooleanValue(bool Value) : ConstValue
{
    public override string ToString() => Value ? "true" : "false";
}

internal sealed record StringValue(string Value) : ConstValue
{
    public override string ToString() => Value.Contains('"') ? $"'{Value}'" : $"\"{Value}\"";
}

/// <summary>A member of a C# enum. Only binding can tell that the type is one, and has it.</summary>
internal sealed record MemberValue(PortType Type, string Member) : ConstValue
{
    public override string ToString() => $"{Type.Name}.{Member}";
}
