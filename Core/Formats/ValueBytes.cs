namespace Giotto.ECode;

/// <summary>The bytes of a constant and of a type, in every format that has them.</summary>
internal static class ValueBytes
{
    public static ConstValue Value(this ByteReader file) => file.Value(last: ValueTag.Real);

    /// <summary>A constant that may also be a member of an enum.</summary>
    public static ConstValue TdlValue(this ByteReader file) => file.Value(last: ValueTag.Member);

    public static PortType Type(this ByteReader file)
    {
        var kind = (ValueKind)file.Tag((byte)ValueKind.String, "a type");
        return kind == ValueKind.Opaque ? new PortType(kind, file.Text(), file.Text()) : new PortType(kind);
    }

    public static ByteWriter Value(this ByteWriter file, ConstValue value) => value switch
    {
        IntegerValue { FitsInt32: true } integer => file.Byte((byte)ValueTag.Int32).Int((int)integer.Value),
        IntegerValue integer => file.Byte((byte)ValueTag.Int64).Long(integer.Value),
        RealValue real => file.Byte((byte)ValueTag.Real).Long(BitConverter.DoubleToInt64Bits(real.Value)),
        BooleanValue boolean => file.Byte((byte)ValueTag.Boolean).Flag(boolean.Value),
        MemberValue member => file.Byte((byte)ValueTag.Member).Type(member.Type).Text(member.Member),
        _ => file.Byte((byte)ValueTag.String).Text(((StringValue)value).Value),
    };

    public static ByteWriter Type(this ByteWriter file, PortType type) =>
        type.Kind == ValueKind.Opaque
            ? file.Byte((byte)type.Kind).Text(type.Module).Text(type.Name)
            : file.Byte((byte)type.Kind);

    private static ConstValue Value(this ByteReader file, ValueTag last) =>
        (ValueTag)file.Tag((byte)last, "a kind of constant") switch
        {
            ValueTag.Int32 => new IntegerValue(file.Int()),
            ValueTag.Int64 => new IntegerValue(file.Long()),
            ValueTag.Real => new RealValue(BitConverter.Int64BitsToDouble(file.Long())),
            ValueTag.Boolean => new BooleanValue(file.Flag()),
            ValueTag.Member => new MemberValue(file.Type(), file.Text()),
            _ => new StringValue(file.Text()),
        };

    private enum ValueTag : byte
    {
        Int32,
        Boolean,
        String,
        Int64,
        Real,
        Member,
    }
}
