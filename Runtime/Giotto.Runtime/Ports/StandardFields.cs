using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Giotto.CompilerServices;

namespace Giotto.Ports;

/// <summary>
/// Reads a time or a GUID by its private fields, as in <c>{_ticks=43}</c>. The first release wrote them so if a project
/// was compiled against the running framework and not its reference assemblies.
/// </summary>
internal static class StandardFields
{
    private static readonly string[] BytesOfGuid = ["_d", "_e", "_f", "_g", "_h", "_i", "_j", "_k"];

    public static void Read<T>(ValueText text, ref T value)
    {
        var rest = MemoryText.Of(ref value);
        text.Begin();
        if (typeof(T) == typeof(TimeSpan) || typeof(T) == typeof(TimeOnly))
        {
            Take<long>(text, "_ticks", ref rest);
        }
        else if (typeof(T) == typeof(DateOnly))
        {
            Take<int>(text, "_dayNumber", ref rest);
        }
        else if (typeof(T) == typeof(Guid))
        {
            Take<int>(text, "_a", ref rest);
            Take<short>(text, "_b", ref rest);
            Take<short>(text, "_c", ref rest);
            foreach (var name in BytesOfGuid)
            {
                Take<byte>(text, name, ref rest);
            }
        }

        text.Require(rest.IsEmpty, StandardText.Example<T>());
        text.End();
    }

    private static void Take<TField>(ValueText text, string name, ref Span<byte> rest)
        where TField : struct, INumberBase<TField>
    {
        text.Field(name).Number(ref MemoryMarshal.AsRef<TField>(rest));
        rest = rest[Unsafe.SizeOf<TField>()..];
    }
}
