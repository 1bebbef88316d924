namespace Giotto.Ports;

/// <summary>Calls a library's properties and constructor, which may refuse a value by any exception.</summary>
internal static class Constructions
{
    /// <returns>Whether the arguments construct the same memory again.</returns>
    public static bool TryTakeApart<T, TArguments>(
        T value, Func<T, TArguments> take, Func<TArguments, T> construct, out TArguments arguments)
        where T : unmanaged
        where TArguments : struct
    {
        return TryConstruct(value, take, out arguments)
            && TryConstruct(arguments, construct, out var again)
            && MemoryText.Of(ref value).SequenceEqual(MemoryText.Of(ref again));
    }

    public static bool TryConstruct<TFrom, T>(TFrom source, Func<TFrom, T> construct, out T value)
        where T : struct
    {
        try
        {
            value = construct(source);
            return true;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            value = default;
            return false;
        }
    }
}
