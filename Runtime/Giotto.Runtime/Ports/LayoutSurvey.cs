using System.Runtime.CompilerServices;
using Giotto.CompilerServices;

namespace Giotto.Ports;

/// <summary>
/// Finds a type's <see cref="BinaryLayout"/>, by watching where its format takes each scalar from while it writes one
/// value. That needs no reflection, and works with the formats of libraries that were compiled before.
/// </summary>
internal sealed class LayoutSurvey
{
    // The constants of FNV-1a.
    private const long FirstHash = unchecked((long)0xCBF29CE484222325);
    private const long Prime = 0x100000001B3;

    private readonly IValueHolder _probe;
    private readonly List<ScalarRun> _runs = [];
    private readonly HashSet<Type> _enums = [];
    private long _signature = FirstHash;
    private bool _needsText;

    private LayoutSurvey(IValueHolder probe) => _probe = probe;

    /// <returns>Null if the port's type needs text, or takes more than <paramref name="mostBytes"/>.</returns>
    public static BinaryLayout? Of(Port port, int mostBytes)
    {
        if (port.Memory.IsEmpty || port.Memory.Length > mostBytes)
        {
            return null;
        }

        var probe = port.Copy();
        probe.Memory.Clear();
        var survey = new LayoutSurvey(probe);
        var text = new ValueText { Survey = survey };
        text.BeginWriting(isForNodes: true);
        probe.Transfer(text);

        // The text has the names of the fields, and how they nest.
        survey.Sign(text.Written);
        return survey._needsText ? null : new BinaryLayout([.. survey._runs], survey._signature);
    }

    /// <summary>Notes a part that may be absent, or whose fields are hidden.</summary>
    public void NeedText() => _needsText = true;

    public void AddScalar<T>(ref T value)
    {
        // A decimal has bits that must be 0, and a native integer has the width of its processor.
        _needsText |= !typeof(T).IsPrimitive || typeof(T) == typeof(nint) || typeof(T) == typeof(nuint);
        Sign(typeof(T).Name);
        Add(ref value);
    }

    public void AddEnum<T>(ref T value)
        where T : struct, Enum
    {
        Sign(Enum.GetUnderlyingType(typeof(T)).Name);
        foreach (var member in _enums.Add(typeof(T)) ? Enum.GetValues<T>() : [])
        {
            Sign($"{member}={member:D}");
        }

        Add(ref value);
    }

    private void Add<T>(ref T value)
    {
        var memory = _probe.Memory;
        var width = Unsafe.SizeOf<T>();
        var offset = (long)Unsafe.ByteOffset(ref memory[0], ref Unsafe.As<T, byte>(ref value));
        var run = new ScalarRun((int)offset, width, width, AreBooleans: typeof(T) == typeof(bool));
        if (offset < 0 || offset + width > memory.Length)
        {
            // The format has shown a copy.
            NeedText();
        }
        else if (_runs is [.., var last]
            && last.Offset + last.Length == offset
            && last.Width == width
            && last.AreBooleans == run.AreBooleans)
        {
            _runs[^1] = last with { Length = last.Length + width };
        }
        else
        {
            _runs.Add(run);
        }
    }

    private void Sign(ReadOnlySpan<char> text)
    {
        foreach (var character in text)
        {
            _signature = (_signature ^ character) * Prime;
        }

        _signature *= Prime;
    }
}
