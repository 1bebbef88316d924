using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Giotto.Lf;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static Giotto.Text.Wording;

namespace Giotto.CompilerServices;

/// <summary>
/// LF's checked arithmetic, sets and copies. A <c>site</c> is the id of the place to blame. For generated code only.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class LfOperations
{
    /// <summary>
    /// A value that a constant can be added to. The test is off the path of the sum, as a processor's overflow flag is.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static int AtMost(int value, int limit, int site) => value <= limit ? value : throw Overflow(site);

    /// <inheritdoc cref="AtMost(int, int, int)"/>
    [MethodImpl(AggressiveInlining)]
    public static uint AtMost(uint value, uint limit, int site) => value <= limit ? value : throw Overflow(site);

    /// <summary>A value that a constant can be taken from.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int AtLeast(int value, int limit, int site) => value >= limit ? value : throw Overflow(site);

    /// <inheritdoc cref="AtLeast(int, int, int)"/>
    [MethodImpl(AggressiveInlining)]
    public static uint AtLeast(uint value, uint limit, int site) => value >= limit ? value : throw Overflow(site);

    /// <summary>A result that its type can hold.</summary>
    [MethodImpl(AggressiveInlining)]
    public static long Fit(long value, long least, long most, int site) =>
        (ulong)(value - least) <= (ulong)(most - least) ? value : throw Overflow(site);

    /// <summary>An index that is in range.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Index(int index, int length, int site) =>
        (uint)index < (uint)length ? index : throw Outside("index", index, length, site);

    /// <inheritdoc cref="Index(int, int, int)"/>
    [MethodImpl(AggressiveInlining)]
    public static int Index(uint index, int length, int site) =>
        index < (uint)length ? (int)index : throw Outside("index", index, length, site);

    /// <summary>Divides by a positive constant, and rounds down.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Div(int value, int divisor) => value >= 0 ? value / divisor : ~(~value / divisor);

    /// <summary>Divides, and rounds down.</summary>
    public static long Div(long value, long divisor, int site) => (value - Mod(value, divisor, site)) / divisor;

    /// <summary>What a division by a positive constant leaves.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Mod(int value, int divisor) => value % divisor is var rest && rest < 0 ? rest + divisor : rest;

    /// <summary>What a division leaves. It has the sign of the divisor.</summary>
    public static long Mod(long value, long divisor, int site) =>
        divisor == 0 ? throw Fault(site, "divides by zero") : value % divisor is var rest && rest != 0 && (rest ^ divisor) < 0 ? rest + divisor : rest;

    /// <summary><c>ASH</c>.</summary>
    public static int Shift(long value, long count, int site) => (int)Fit(
        count < 0 ? value >> (int)Math.Min(-count, 63) : count < 32 || value == 0 ? value << (int)count : long.MaxValue, int.MinValue, int.MaxValue, site);

    /// <summary>The set of the elements from one to another.</summary>
    public static long Elements(long first, long last, int site) =>
        first is < 0 or > 31 || last is < 0 or > 31 ? throw Outside("element", first is < 0 or > 31 ? first : last, 32, site)
        : first > last ? 0 : (2L << (int)last) - (1L << (int)first);

    /// <summary>A set, or the complement of one, whose elements are below a width.</summary>
    public static long FitSet(long set, int bits, int site) =>
        set >> bits is 0 or -1 ? set : throw Outside("element", long.Log2(set < 0 ? ~set : set), bits, site);

    /// <summary><c>IN</c>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool Has(long set, long element) => (ulong)element < 32 && ((set >> (int)element) & 1) != 0;

    /// <summary>The memory of a value.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Span<byte> Bytes<T>(ref T value)
        where T : unmanaged => MemoryMarshal.CreateSpan(ref Unsafe.As<T, byte>(ref value), Unsafe.SizeOf<T>());

    /// <summary>Assigns an array or a record, with no copy on the stack.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Copy<T>(ref T target, ref T source)
        where T : unmanaged => Bytes(ref source).CopyTo(Bytes(ref target));

    /// <summary>Assigns a string to an array of characters, and fills the rest with zeros.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Fill<T>(ref T target, ReadOnlySpan<byte> text)
        where T : unmanaged
    {
        target = default;
        text.CopyTo(Bytes(ref target));
    }

    /// <summary>Orders two texts, each up to its first zero.</summary>
    public static int Compare(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second) =>
        Text(first).SequenceCompareTo(Text(second));

    /// <summary><c>ASSERT</c>.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Assert([DoesNotReturnIf(false)] bool holds, int site)
    {
        if (!holds)
        {
            throw Fault(site, LfTrap.DoesNotHold);
        }
    }

    /// <summary>The trap of a site. <paramref name="reason"/> follows its text in a sentence.</summary>
    [MethodImpl(NoInlining)]
    public static Exception Fault(int site, string reason) => new LfTrap(site, reason);

    internal static ReadOnlySpan<byte> Text(ReadOnlySpan<byte> text) =>
        text.IndexOf((byte)0) is >= 0 and var end ? text[..end] : text;

    [MethodImpl(NoInlining)]
    private static LfTrap Overflow(int site) => new(site, "overflows its type");

    [MethodImpl(NoInlining)]
    private static LfTrap Outside(string what, long value, int count, int site) =>
        new(site, $"has the {what} {Number(value)}, outside 0 to {Number(count - 1)}");
}
