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
    private const string NaNMark = $"NaN:{MemoryText.HexMark}";

    private readonly ValueCursor _text = new();
    private readonly MemoryText _memory;
    private readonly SheetNumbers? _sheet;

    /// <param name="sheet">Given if values may have been through a spreadsheet.</param>
    internal ValueText(SheetNumbers? sheet = null)
    {
        _sheet = sheet;
        _memory = new MemoryText(_text);
    }

    /// <summary>Is shown each part of the value, if it is set.</summary>
    internal LayoutSurvey? Survey { get; init; }

    internal ReadOnlySpan<char> Written => _text.All;

    internal bool IsReadWhole => _text.Needs is null && _text.AtEnd;

    internal bool IsReading => _text.IsReading;

    /// <summary>Whether it is reading, and has met no fault so far.</summary>
    internal bool IsReadWell => _text.IsReading && _text.Needs is null;

    /// <summary>What should have stood where reading failed.</summary>
    internal string Needs => _text.Needs ?? "nothing after the value";

    /// <summary>An integer or a real number.</summary>
    public void Number<T>(ref T value)
        where T : struct, INumberBase<T>
    {
        Survey?.AddScalar(ref value);
        if (_text.IsNested && (_text.IsReading ? _text.StartsWith(NaNMark) : IsUnusualNaN(value) && !_text.IsForNodes))
        {
            _memory.Hex(MemoryText.Of(ref value), NaNMark);
            Require(T.IsNaN(value), "the bits of a NaN");
        }
        else if (!_text.IsReading)
        {
            // A decimal keeps the sign of its zero, but does not show it.
            var hidesSign = typeof(T) == typeof(decimal) && T.IsZero(value) && T.IsNegative(value);
            (hidesSign ? _text.Put().Append('-') : _text.Put()).Append(value, null);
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
        Survey?.AddScalar(ref value);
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
        Survey?.AddScalar(ref value);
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
        Survey?.AddEnum(ref value);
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

    /// <summary>The memory of a value whose fields are hidden, in hexadecimal, or packed if it is large.</summary>
    public void Bytes<T>(ref T value)
        where T : unmanaged
    {
        Survey?.NeedText();
        var bytes = MemoryMarshal.AsBytes(new Span<T>(ref value));
        if (_memory.IsPacked(bytes.Length))
        {
            _memory.Packed(bytes);
        }
        else
        {
            _memory.Hex(bytes);
        }
    }

    /// <summary>
    /// Handles the form that the first release gave a struct, which stored traces have and its nodes expect.
    /// </summary>
    /// <param name="value">The struct.</param>
    /// <param name="showsFields">Whether the compiler shows any field of it, if only a placeholder.</param>
    /// <returns>False if the readable form is to follow.</returns>
    public bool FirstForm<T>(ref T value, bool showsFields)
        where T : unmanaged
    {
        // A struct whose fields can be reached may have a binary form, whatever its first form was.
        if (Survey is not null && showsFields)
        {
            return false;
        }

        Survey?.NeedText();
        var isBlank = _text.IsReading ? _text.IsAtEmptyStruct : _text.IsForNodes;
        if (!showsFields && (isBlank || HasNothingToShow(ref value)))
        {
            _memory.Blank(RuntimeHelpers.IsReferenceOrContainsReferences<T>() ? [] : MemoryText.Of(ref value));
            return true;
        }

        if (_text.IsReading ? _text.StartsWith(MemoryText.HexMark) || _memory.IsPacked(0) : _text.IsForNodes)
        {
            Bytes(ref value);
            return true;
        }

        return false;
    }

    /// <summary>A <see cref="Guid"/>, or one of the framework's five types for times and dates.</summary>
    public void Standard<T>(ref T value)
        where T : unmanaged, ISpanFormattable
    {
        Survey?.NeedText();
        if (FirstForm(ref value, showsFields: typeof(T) != typeof(DateTime)))
        {
            return;
        }

        if (_text.StartsWith("{"))
        {
            StandardFields.Read(this, ref value);
        }
        else if (_text.IsReading)
        {
            if (!StandardText.TryRead(_text.Word(), ref value))
            {
                _text.Fail(StandardText.Example<T>());
            }
        }
        else if (StandardText.CanWrite(ref value))
        {
            StandardText.Write(ref value, _text.Put());
        }
        else
        {
            Bytes(ref value);
        }
    }

    /// <summary>
    /// A struct with hidden fields, as the arguments of its constructor. Only its library knows whether those say all,
    /// so a value that they do not give back bit for bit is written as its memory.
    /// </summary>
    public void Arguments<T, TArguments>(
        ref T value, Func<T, TArguments> take, Func<TArguments, T> construct, ValueFormat<TArguments> format)
        where T : unmanaged
        where TArguments : struct
    {
        Survey?.NeedText();
        var arguments = default(TArguments);
        if (_text.IsReading)
        {
            format(this, ref arguments);
            if (IsReadWell && !Constructions.TryConstruct(arguments, construct, out value))
            {
                _text.Fail($"arguments that the constructor of {typeof(T).Name} accepts");
            }
        }
        else if (Constructions.TryTakeApart(value, take, construct, out arguments))
        {
            format(this, ref arguments);
        }
        else
        {
            Bytes(ref value);
        }
    }

    /// <summary>A value or <c>null</c>.</summary>
    public void Optional<T>(ref T? value, ValueFormat<T> format)
        where T : struct
    {
        Survey?.NeedText();
        if (!_text.Null(value is null))
        {
            var present = value.GetValueOrDefault();
            format(this, ref present);
            value = present;
        }
    }

    /// <summary>A fixed number of items, in brackets, or packed if they are large together.</summary>
    public void Items<TArray, T>(ref TArray array, int length, ValueFormat<T> format)
    {
        if (!RuntimeHelpers.IsReferenceOrContainsReferences<T>() && _memory.IsPacked(Unsafe.SizeOf<TArray>()))
        {
            _memory.Packed(MemoryText.Of(ref array));
            return;
        }

        _text.Open('[');
        foreach (ref var item in MemoryMarshal.CreateSpan(ref Unsafe.As<TArray, T>(ref array), length))
        {
            format(this, ref item);
        }

        _text.Close(']');
    }

    /// <summary>Any number of items, in brackets, or packed if they are large together.</summary>
    public void List<T>(ref ImmutableArray<T> list, ValueFormat<T> format)
    {
        if (_text.Null(list.IsDefault))
        {
            return;
        }

        var size = list.IsDefault ? 0 : (long)list.Length * Unsafe.SizeOf<T>();
        if (!RuntimeHelpers.IsReferenceOrContainsReferences<T>() && _memory.IsPacked(size))
        {
            _memory.Packed(ref list);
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
        _text.IsForNodes = isForNodes;
        _text.Reset([], isReading: false);
    }

    internal void BeginReading(ReadOnlySpan<char> text) => _text.Reset(text, isReading: true);

    // The text 'NaN' gives one NaN back, and there are others with a different sign or payload.
    private static bool IsUnusualNaN<T>(T value)
        where T : struct, INumberBase<T>
    {
        if (!T.IsNaN(value))
        {
            return false;
        }

        var usual = T.Parse("NaN", CultureInfo.InvariantCulture);
        return !MemoryText.Of(ref value).SequenceEqual(MemoryText.Of(ref usual));
    }

    // A struct that shows no field may really have none, or may hide a reference, whose bytes mean nothing.
    private bool HasNothingToShow<T>(ref T value) => RuntimeHelpers.IsReferenceOrContainsReferences<T>()
        || (!_text.IsReading && MemoryText.Of(ref value) is [0]);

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
