using System.Runtime.CompilerServices;

namespace Giotto.Kernel;

/// <summary>
/// For a 64-bit field that one thread writes while others read it. A 32-bit processor would move its halves one after
/// the other. On a 64-bit one these are plain accesses, so unlike <see cref="Volatile"/> they promise no order.
/// </summary>
internal static class Untorn
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Read(ref long field) => IntPtr.Size == sizeof(long) ? field : Volatile.Read(ref field);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write(ref long field, long value)
    {
        if (IntPtr.Size == sizeof(long))
        {
            field = value;
        }
        else
        {
            Volatile.Write(ref field, value);
        }
    }
}
