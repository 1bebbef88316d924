using System.Numerics;
using Giotto.CompilerServices;

namespace Giotto.Ports;

internal static class BasicFormats
{
    /// <summary>The format of a basic type. Generated code replaces it for any other.</summary>
    public static ValueFormat<T> Of<T>() => (ValueFormat<T>?)Find(typeof(T)) ?? ((_, ref _) => { });

    private static Delegate? Find(Type type) => Type.GetTypeCode(type) switch
    {
        _ when type.IsEnum => null,
        TypeCode.Byte => Number<byte>(),
        TypeCode.Int16 => Number<short>(),
        TypeCode.Int32 => Number<int>(),
        TypeCode.Int64 => Number<long>(),
        TypeCode.Single => Number<float>(),
        TypeCode.Double => Number<double>(),
        TypeCode.Boolean => new ValueFormat<bool>((text, ref value) => text.Boolean(ref value)),
        TypeCode.Char => new ValueFormat<char>((text, ref value) => text.Character(ref value)),
        TypeCode.String => new ValueFormat<string?>((text, ref value) => text.Text(ref value)),
        _ => null,
    };

    private static ValueFormat<T> Number<T>()
        where T : struct, INumberBase<T> => (text, ref value) => text.Number(ref value);
}
