using Giotto.CompilerServices;

namespace Giotto.Ports;

/// <summary>A port or a copy of one, whose value can be written and read without knowing its type.</summary>
internal interface IValueHolder
{
    /// <summary>The value's memory. It is empty if the value holds a reference.</summary>
    Span<byte> Memory { get; }

    /// <summary>Writes the value as text, or reads it, as <paramref name="text"/> is set to do.</summary>
    void Transfer(ValueText text);
}
