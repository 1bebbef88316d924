namespace Giotto.Ports;

/// <summary>Scalars of one width that follow each other in a value's memory.</summary>
internal readonly record struct ScalarRun(int Offset, int Length, int Width, bool AreBooleans);

/// <summary>
/// The binary form of a type that has only numbers, booleans, characters and enums: those in the order of their text,
/// little-endian and without padding. So it does not depend on how a processor or a runtime lays the type out.
/// </summary>
internal sealed class BinaryLayout(ScalarRun[] runs, long signature)
{
    /// <summary>The bytes of each value.</summary>
    public int Size { get; } = runs.Sum(run => run.Length);

    /// <summary>A hash of the fields' names and types and of the enums' members, for two builds to compare.</summary>
    public long Signature { get; } = signature;

    /// <param name="memory">The value.</param>
    /// <param name="bytes">Room for exactly <see cref="Size"/> bytes.</param>
    public void Write(ReadOnlySpan<byte> memory, Span<byte> bytes)
    {
        foreach (var run in runs)
        {
            var part = bytes[..run.Length];
            Copy(memory.Slice(run.Offset, run.Length), part, run.Width);
            while (run.AreBooleans && part.IndexOfAnyExcept((byte)0, (byte)1) is >= 0 and var odd)
            {
                // Memory from a device may have any other byte for true.
                part[odd] = 1;
                part = part[odd..];
            }

            bytes = bytes[run.Length..];
        }
    }

    /// <returns>False, with the value as it was, if the bytes are no value of this type.</returns>
    public bool TryRead(ReadOnlySpan<byte> bytes, Span<byte> memory)
    {
        if (bytes.Length != Size || !HasOnlyValidBooleans(bytes))
        {
            return false;
        }

        foreach (var run in runs)
        {
            Copy(bytes[..run.Length], memory.Slice(run.Offset, run.Length), run.Width);
            bytes = bytes[run.Length..];
        }

        return true;
    }

    private static void Copy(ReadOnlySpan<byte> from, Span<byte> to, int width)
    {
        from.CopyTo(to);
        for (var at = 0; !BitConverter.IsLittleEndian && at < to.Length; at += width)
        {
            to.Slice(at, width).Reverse();
        }
    }

    // Every other scalar is valid with any bits. So is an enum, which may hold a number that is no member's.
    private bool HasOnlyValidBooleans(ReadOnlySpan<byte> bytes)
    {
        foreach (var run in runs)
        {
            if (run.AreBooleans && bytes[..run.Length].ContainsAnyExcept((byte)0, (byte)1))
            {
                return false;
            }

            bytes = bytes[run.Length..];
        }

        return true;
    }
}
