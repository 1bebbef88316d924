using System.Collections.Immutable;
using System.ComponentModel;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Giotto.Ports;

namespace Giotto.CompilerServices;

/// <summary>
/// Shows each part of a value to <paramref name="text"/>, which writes or reads it. For generated code only.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate void ValueFormat<T>(ValueText text, ref T value);

/// <summary>
/// The text of a value in a trace. Each method writes its argument or reads into it, so that one description of a type
/// serves both ways and they cannot disagree. For generated code only.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ValueText
{
    private readonly ValueCursor _text = new();
    private readonly SheetNumbers? _sheet;

    /// <param name="sheet">Given if values may have been through a spreadsheet.</param>
    internal ValueText(SheetNumbers? sheet = null) => _sheet = sheet;

    internal ReadOnlySpan<char> Written => _text.All;

    internal bool IsReadWhole => _text.Needs is null && _text.AtEnd;

    internal bool IsReading => _text.IsReading;

    /// <summary>Whether it writes the forms that nodes of every release can read, and not the most readable.</summary>
    internal bool IsForNodes { get; private set; }

    /// <summary>Whether it is reading, and has met no fault so far.</summary>
    internal bool IsReadWell => _text.IsReading && _text.Needs is null;

    /// <summary>What should have stood where reading failed.</summary>
    internal string Needs => _text.Needs ?? "nothing after the value";

    /// <summary>An integer or a real number.</summary>
    public void Number<T>(ref T value)
        where T : struct, INumberBase<T>
    {
        if (!_text.IsReading)
        {
            _text.Put().Append(value, null);
        }
        else
        {
            // A spreadsheet takes the text of a struct for text, and leaves the numbers in it alone.
            var word = _sheet is null || _text.IsNested
                ? _text.Word()
                : _sheet.Plain(_text.TakeText(mayBeEscaped: false).Trim());
            if (!T.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out value) || !IsInRange(value, word))
            {
                _text.Fail($"a number that fits {typeof(T).Name}");
            }
            else if (SheetNumbers.IsRounded(word) && T.IsZero(T.One / (T.One + T.One)))
            {
                _text.Fail("every digit of a whole number. A spreadsheet has rounded this one");
            }
        }
    }

    /// <summary><c>true</c> or <c>false</c>.</summary>
    public void Boolean(ref bool value)
    {
        if (!_text.IsReading)
        {
            _text.Put().Append(value ? "true" : "false");
        }
        else if (_text.Word() is var word && !bool.TryParse(word, out value))
        {
            Require(word is "0" or "1", "true or false");
            value = word is "1";
        }
    }

    /// <summary>A character. One that a file cannot hold alone is written as its code.</summary>
    public void Character(ref char value)
    {
        if (!_text.IsReading)
        {
            _text.PutText([value], escapeAlways: char.IsControl(value) || char.IsSurrogate(value));
        }
        else if (_text.TakeText(mayBeEscaped: true) is [var only])
        {
            value = only;
        }
        else
        {
            _text.Fail("one character");
        }
    }

    /// <summary>A string, which is quoted where it is part of another value.</summary>
    public void Text(ref string? value)
    {
        if (!_text.IsNested || !_text.Null(value is null))
        {
            if (_text.IsReading)
            {
                value = _text.TakeText(mayBeEscaped: false).ToString();
            }
            else
            {
                _text.PutText(value, escapeAlways: false);
            }
        }
    }

    /// <summary>The name of an enum's member, or a number where there is none.</summary>
    public void Enumeration<T>(ref T value)
        where T : struct, Enum
    {
        if (!_text.IsReading)
        {
            Span<char> digits = stackalloc char[24];
            Enum.TryFormat(value, digits, out var length, "D");
            _text.Put().Append(EnumNames<T>.Of.TryGetValue(value, out var name) ? name : digits[..length]);
        }
        else if (!Enum.TryParse(_text.Word(), out value))
        {
            _text.Fail($"a member of {typeof(T).Name}");
        }
    }

    /// <summary>The memory of a value whose fields are hidden, in hexadecimal.</summary>
    public void Bytes<T>(ref T value)
        where T : unmanaged
    {
        var bytes = MemoryMarshal.AsBytes(new Span<T>(ref value));
        if (!_text.IsReading)
        {
            var text = _text.Put().Append("0x");
            foreach (var item in bytes)
            {
                text.Append(item, "X2");
            }
        }
        else if (_text.Word() is not ['0', 'x', .. var digits] || digits.Length != 2 * bytes.Length
            || Convert.FromHexString(digits, bytes, out _, out _) != System.Buffers.OperationStatus.Done)
        {
            _text.Fail($"0x and {2 * bytes.Length} hexadecimal digits");
        }
    }

    /// <summary>A value or <c>null</c>.</summary>
    public void Optional<T>(ref T? value, ValueFormat<T> format)
        where T : struct
    {
        if (!_text.Null(value is null))
        {
            var present = value.GetValueOrDefault();
            format(this, ref present);
            value = present;
        }
    }

    /// <summary>A fixed number of items, in brackets.</summary>
    public void Items<TArray, T>(ref TArray array, int length, ValueFormat<T> format)
    {
        _text.Open('[');
        foreach (ref var item in MemoryMarshal.CreateSpan(ref Unsafe.As<TArray, T>(ref array), length))
        {
            format(this, ref item);
        }

        _text.Close(']');
    }

    /// <summary>Any number of items, in brackets.</summary>
    public void List<T>(ref ImmutableArray<T> list, ValueFormat<T> format)
    {
        if (_text.Null(list.IsDefault))
        {
            return;
        }

        _text.Open('[');
        var read = _text.IsReading ? ImmutableArray.CreateBuilder<T>() : null;
        for (var index = 0; read is null ? index < list.Length : _text.HasItem; index++)
        {
            var item = read is null ? list[index] : default!;
            format(this, ref item);
            read?.Add(item);
        }

        list = read?.ToImmutable() ?? list;
        _text.Close(']');
    }

    /// <summary>Opens the fields of a struct.</summary>
    public void Begin() => _text.Open('{');

    /// <summary>Names the field whose value follows.</summary>
    public ValueText Field(string name)
    {
        _text.Label(name);
        return this;
    }

    /// <summary>Closes the fields of a struct.</summary>
    public void End() => _text.Close('}');

    /// <summary>Reads what stands for an occurrence that carries no value.</summary>
    internal void Signal() =>
        Require(IsReadWhole || (bool.TryParse(_text.Word(), out var occurs) && occurs), "no value, or true");

    internal void Require(bool holds, string needs)
    {
        if (!holds)
        {
            _text.Fail(needs);
        }
    }

    internal void Open(char bracket) => _text.Open(bracket);

    internal void Close(char bracket) => _text.Close(bracket);

    internal void BeginWriting(bool isForNodes = false)
    {
        IsForNodes = isForNodes;
        _text.Reset([], isReading: false);
    }

    internal void BeginReading(ReadOnlySpan<char> text) => _text.Reset(text, isReading: true);

    // A real number that is too large is parsed as infinity.
    private static bool IsInRange<T>(T value, ReadOnlySpan<char> word)
        where T : struct, INumberBase<T> => !T.IsInfinity(value) || !word.ContainsAnyInRange('0', '9');

    // The framework's own table of names is dropped by a collection, and allocated again at its next use.
    private static class EnumNames<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<T, string> Of = Enum.GetValues<T>()
            .Distinct()
            .ToDictionary(value => value, value => Enum.GetName(value)!);
    }
}
