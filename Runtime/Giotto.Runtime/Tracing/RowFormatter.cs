using System.Buffers;
using Giotto.CompilerServices;

namespace Giotto.Tracing;

/// <summary>Writes rows of the trace format, which docs/running.md describes, without allocating.</summary>
internal sealed class RowFormatter
{
    public const string Header = "time_us,kind,name,value\n";

    /// <summary>Put before a text that a spreadsheet would take for a formula, and taken off again on reading.</summary>
    public const char TextMark = '\'';

    private const string ExecutionKind = "execution";

    private static readonly string[] Kinds = [.. Enum.GetNames<TraceKind>().Select(name => name.ToLowerInvariant())];

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> KindSet = Kinds.ToHashSet().GetAlternateLookup<ReadOnlySpan<char>>();

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create("\",;\t\r\n");

    private readonly CharBuffer _row = new();
    private readonly ValueText _value = new();

    /// <summary>Whether this release writes rows of that kind.</summary>
    public static bool IsKind(ReadOnlySpan<char> kind) => kind is ExecutionKind || KindSet.Contains(kind);

    public static bool NeedsMark(ReadOnlySpan<char> text) =>
        text is [TextMark or '\t' or '\r' or '\n', ..] || text.TrimStart() is ['=' or '+' or '-' or '@', ..];

    /// <summary>The row with its line end. It is valid until the next call.</summary>
    public ReadOnlySpan<char> Format(TraceEvent row)
    {
        _row.Length = 0;
        _row.Append(row.Microseconds, null).Append(',').Append(Kinds[(int)row.Kind]).Append(',').Append(row.Name).Append(',');
        if (row.Port is { } port)
        {
            _value.BeginWriting();
            port.Write(_value);
            AppendField(_value.Written, port.IsText && NeedsMark(_value.Written));
        }
        else
        {
            _row.Append(row.Text);
        }

        return _row.Append('\n').Span;
    }

    public ReadOnlySpan<char> FormatExecution(long time, string task, long release, long start, long duration)
    {
        _row.Length = 0;
        _row.Append(time, null).Append($",{ExecutionKind},").Append(task).Append(",[");
        return _row.Append(release, null).Append(' ').Append(start, null).Append(' ').Append(duration, null).Append("]\n").Span;
    }

    private void AppendField(ReadOnlySpan<char> text, bool marked)
    {
        if (!marked && !text.ContainsAny(NeedQuotes) && text.Trim().Length == text.Length)
        {
            _row.Append(text);
            return;
        }

        _row.Append('"').Append(marked ? [TextMark] : []);
        foreach (var character in text)
        {
            _row.Append(character).Append(character == '"' ? "\"" : "");
        }

        _row.Append('"');
    }
}
