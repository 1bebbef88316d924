using System.Buffers.Text;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Giotto.Ports;

/// <summary>
/// The framework's times and GUIDs, each as one word that means the same in every culture and time zone.
/// </summary>
internal static class StandardText
{
    private const string Time = "HH:mm:ss.FFFFFFF";
    private const string Date = "yyyy-MM-dd";
    private const string Moment = $"{Date}T{Time}";
    private const string MomentWithOffset = $"{Moment}zzz";

    // An offset would be that of the machine that writes, and the one that reads would shift the time by its own.
    private const string LocalMark = "(local)";
    private const string UtcMark = "Z";

    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    /// <summary>What a text must be, for messages.</summary>
    public static string Example<T>() =>
        typeof(T) == typeof(TimeSpan) ? "a time span such as 00:01:30.25"
        : typeof(T) == typeof(DateTime) ? $"a time such as 2030-12-31T23:59:00, perhaps with {UtcMark} or {LocalMark}"
        : typeof(T) == typeof(DateTimeOffset) ? "a time such as 2030-12-31T23:59:00+01:00"
        : typeof(T) == typeof(DateOnly) ? "a date such as 2030-12-31"
        : typeof(T) == typeof(TimeOnly) ? "a time of day such as 23:59:00"
        : "a GUID with its four hyphens";

    /// <summary>
    /// Whether the word would give the same value back. Memory from a device or a file may hold no valid time.
    /// </summary>
    public static bool CanWrite<T>(ref T value) =>
        typeof(T) == typeof(DateTime) ? IsPlain(Unsafe.As<T, DateTime>(ref value))
        : typeof(T) == typeof(DateTimeOffset) ? IsValid(Unsafe.As<T, DateTimeOffset>(ref value))
        : typeof(T) == typeof(DateOnly) ? IsValid(Unsafe.As<T, DateOnly>(ref value))
        : typeof(T) != typeof(TimeOnly) || (ulong)Unsafe.As<T, TimeOnly>(ref value).Ticks < TimeSpan.TicksPerDay;

    public static void Write<T>(ref T value, CharBuffer text)
        where T : ISpanFormattable
    {
        var format = typeof(T) == typeof(DateTime) ? Moment
            : typeof(T) == typeof(DateTimeOffset) ? MomentWithOffset
            : typeof(T) == typeof(DateOnly) ? Date
            : typeof(T) == typeof(TimeOnly) ? Time
            : null;
        text.Append(value, format);
        if (typeof(T) == typeof(DateTime))
        {
            text.Append(MarkOf(Unsafe.As<T, DateTime>(ref value).Kind));
        }
    }

    public static bool TryRead<T>(ReadOnlySpan<char> word, ref T value) =>
        typeof(T) == typeof(TimeSpan) ? TryReadSpan(word, out Unsafe.As<T, TimeSpan>(ref value))
        : typeof(T) == typeof(DateTime) ? TryReadMoment(word, out Unsafe.As<T, DateTime>(ref value))
        : typeof(T) == typeof(DateTimeOffset) ? TryReadWithOffset(word, out Unsafe.As<T, DateTimeOffset>(ref value))
        : typeof(T) == typeof(DateOnly) ? TryReadDate(word, out Unsafe.As<T, DateOnly>(ref value))
        : typeof(T) == typeof(TimeOnly) ? TryReadTime(word, out Unsafe.As<T, TimeOnly>(ref value))
        : typeof(T) == typeof(Guid) && Guid.TryParseExact(word, "D", out Unsafe.As<T, Guid>(ref value));

    private static string MarkOf(DateTimeKind kind) =>
        kind == DateTimeKind.Utc ? UtcMark : kind == DateTimeKind.Local ? LocalMark : "";

    private static bool IsValid(long ticks) => ticks >= 0 && ticks <= DateTime.MaxValue.Ticks;

    private static bool IsValid(DateOnly date) => (uint)date.DayNumber <= DateOnly.MaxValue.DayNumber;

    private static bool IsValid(DateTimeOffset time) => Math.Abs((long)time.TotalOffsetMinutes) <= 14 * 60
        && IsValid(time.UtcTicks)
        && IsValid(time.UtcTicks + time.Offset.Ticks);

    // A local time in the hour that comes twice has a further bit, which no constructor sets.
    private static bool IsPlain(DateTime time) => IsValid(time.Ticks)
        && Unsafe.BitCast<DateTime, long>(time) == Unsafe.BitCast<DateTime, long>(new DateTime(time.Ticks, time.Kind));

    // TimeSpan's own parser allocates. Both would take 5 for five days, and 1:30 for an hour and a half.
    private static bool TryReadSpan(ReadOnlySpan<char> word, out TimeSpan span)
    {
        Span<byte> ascii = stackalloc byte[32];
        Ascii.FromUtf16(word, ascii, out var length);
        return Utf8Parser.TryParse(ascii[..length], out span, out var used, 'c')
            && used == word.Length
            && word.Count(':') == 2;
    }

    private static bool TryReadMoment(ReadOnlySpan<char> word, out DateTime time)
    {
        var kind = word.EndsWith(UtcMark) ? DateTimeKind.Utc
            : word.EndsWith(LocalMark) ? DateTimeKind.Local
            : DateTimeKind.Unspecified;
        var isRead = DateTime.TryParseExact(word[..^MarkOf(kind).Length], Moment, Invariant, default, out time);
        time = DateTime.SpecifyKind(time, kind);
        return isRead;
    }

    private static bool TryReadWithOffset(ReadOnlySpan<char> word, out DateTimeOffset time) =>
        DateTimeOffset.TryParseExact(word, MomentWithOffset, Invariant, default, out time);

    private static bool TryReadDate(ReadOnlySpan<char> word, out DateOnly date) =>
        DateOnly.TryParseExact(word, Date, Invariant, default, out date);

    private static bool TryReadTime(ReadOnlySpan<char> word, out TimeOnly time) =>
        TimeOnly.TryParseExact(word, Time, Invariant, default, out time);
}
