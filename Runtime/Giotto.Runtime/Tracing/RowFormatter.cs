using System.Buffers;
using Giotto.CompilerServices;
using Giotto.Kernel;
using Giotto.Ports;

namespace Giotto.Tracing;

/// <summary>Writes rows of the trace format, which docs/reference/running.md describes, without allocating.</summary>
internal sealed class RowFormatter
{
    public const string Header = "time_us,kind,name,value\n";

    /// <summary>Put before a text that a spreadsheet would take for a formula, and taken off again on reading.</summary>
    public const char TextMark = '\'';

    public const string DroppedKind = "dropped";

    /// <summary>The kind of the rows that begin a trace with only some names. Each has a pattern as its name.</summary>
    public const string OnlyKind = "only";

    public const string InitKind = "init";

    public const string ReadKind = "read";

    public const string ExecutionKind = "execution";

    // In the order of TraceKind.
    private static readonly string[] Kinds =
    [
        "sensor", "release", "output", "actuator", "mode", "overrun", "event", "miss", "call", "completion", "signal",
        "safe", "skip", "abort", "parameter", "state",
    ];

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create("\",;\t\r\n");

    private readonly CharBuffer _row = new();
    private readonly ValueText _value = new();

    // The buffer still begins with this time and a comma, which all rows of an instant share.
    private long _time = -1;
    private int _timeLength;

    /// <summary>Whether this release writes rows of that kind.</summary>
    public static bool IsKind(ReadOnlySpan<char> kind)
    {
        foreach (var known in Kinds)
        {
            if (kind.SequenceEqual(known))
            {
                return true;
            }
        }

        return kind is ExecutionKind or DroppedKind or OnlyKind or InitKind or ReadKind
            or NodeRecording.JoinedKind or NodeRecording.ReceivedKind;
    }

    /// <summary>What each file of a trace begins with.</summary>
    public static string Beginning(IEnumerable<string> patterns) =>
        Header + string.Concat(patterns.Select(pattern => $"0,{OnlyKind},{pattern},\n"));

    public static string NameOf(TraceKind kind) => Kinds[(int)kind];

    public static string NameOfRead(bool isMemory) => isMemory ? "SYSTEM.At" : "SYSTEM.In";

    public static ReadOnlySpan<char> WithoutMark(ReadOnlySpan<char> text) =>
        text is [TextMark, .. var rest] && NeedsMark(rest) ? rest : text;

    public static bool NeedsMark(ReadOnlySpan<char> text) =>
        text is [TextMark or '\t' or '\r' or '\n', ..] || text.TrimStart() is ['=' or '+' or '-' or '@', ..];

    public static void AppendExecution(CharBuffer text, long release, long start, long duration) =>
        text.Append('[').Append(release, null).Append(' ').Append(start, null).Append(' ').Append(duration, null).Append(']');

    /// <summary>The row with its line end. It is valid until the next call.</summary>
    public ReadOnlySpan<char> Format(in TraceEvent row)
    {
        Begin(row.Microseconds, Kinds[(int)row.Kind], row.Name);
        if (row.Port is { } port)
        {
            AppendValue(port);
        }
        else if (row.Text is { } text)
        {
            _row.Append(text);
        }

        return _row.Append('\n').Span;
    }

    public ReadOnlySpan<char> FormatExecution(long time, string task, long release, long start, long duration)
    {
        Begin(time, ExecutionKind, task);
        AppendExecution(_row, release, start, duration);
        return _row.Append('\n').Span;
    }

    /// <summary>A row whose value is text already. <paramref name="isText"/> says that it is a string or a character.</summary>
    public ReadOnlySpan<char> Format(long time, string kind, string name, ReadOnlySpan<char> value, bool isText)
    {
        Begin(time, kind, name);
        AppendField(value, isText && NeedsMark(value));
        return _row.Append('\n').Span;
    }

    public ReadOnlySpan<char> FormatInitialValue(long time, Port port) => Format(time, InitKind, port);

    public ReadOnlySpan<char> Format(long time, string kind, Port port)
    {
        Begin(time, kind, port.Name);
        AppendValue(port);
        return _row.Append('\n').Span;
    }

    public ReadOnlySpan<char> FormatRead(long time, uint address, bool isMemory, ReadOnlySpan<byte> value)
    {
        Begin(time, ReadKind, NameOfRead(isMemory));
        _row.Append('[').Append(address, null).Append(" 0x").AppendHex(value);
        return _row.Append("]\n").Span;
    }

    /// <summary>The row that stands where <paramref name="count"/> rows are missing.</summary>
    public ReadOnlySpan<char> FormatDropped(long time, long count)
    {
        Begin(time, DroppedKind, "");
        return _row.Append(count, null).Append('\n').Span;
    }

    private void Begin(long time, string kind, string name)
    {
        if (time != _time)
        {
            _row.Length = 0;
            _time = time;
            _timeLength = _row.Append(time, null).Append(',').Length;
        }

        _row.Length = _timeLength;
        _row.Append(kind).Append(',').Append(name).Append(',');
    }

    private void AppendValue(Port port)
    {
        _value.BeginWriting();
        port.Transfer(_value);
        AppendField(_value.Written, port.IsText && NeedsMark(_value.Written));
    }

    private void AppendField(ReadOnlySpan<char> text, bool marked)
    {
        if (!marked && !text.ContainsAny(NeedQuotes) && text.Trim().Length == text.Length)
        {
            _row.Append(text);
            return;
        }

        _row.Append('"').Append(marked ? [TextMark] : []);
        for (; text.IndexOf('"') is >= 0 and var quote; text = text[(quote + 1)..])
        {
            _row.Append(text[..quote]).Append("\"\"");
        }

        _row.Append(text).Append('"');
    }
}
