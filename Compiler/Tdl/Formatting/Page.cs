using System.Text;

namespace Giotto.Compiler.Tdl.Formatting;

/// <summary>The lines of a formatted file, as they are written.</summary>
internal sealed class Page
{
    private const int SpacesBeforeRemark = 3;

    private readonly List<Line> _lines = [new(0)];

    public int Column => _lines[^1].Code.Length;

    /// <summary>Of the last line.</summary>
    public int Indent => _lines[^1].Indent;

    public bool IsEmpty => _lines.Count == 1 && Column == 0;

    public void NewLine(int indent, bool afterBlank = false)
    {
        if (IsEmpty)
        {
            return;
        }

        if (afterBlank)
        {
            _lines.Add(new Line(0));
        }

        _lines.Add(new Line(indent));
    }

    /// <summary>Text of several lines keeps its own indentation.</summary>
    public void Write(string text)
    {
        var parts = text.Split(["\r\n", "\r", "\n"], StringSplitOptions.None);
        _lines[^1].Code.Append(parts[0]);
        foreach (var part in parts.Skip(1))
        {
            _lines.Add(new Line(Indent));
            _lines[^1].Code.Clear().Append(part);
        }
    }

    public void WriteToken(int index, string text)
    {
        _lines[^1].Tokens.Add(index);
        Write(text);
    }

    /// <summary>A comment at the end of a line of code. Those of neighbouring lines begin in one column.</summary>
    public void WriteRemark(string text) => _lines[^1].Remark = text;

    /// <summary>The tokens of each line whose code is wider than this.</summary>
    public IEnumerable<IReadOnlyList<int>> WiderThan(int width) =>
        _lines.Where(line => line.Code.Length > width).Select(line => line.Tokens);

    public string ToText(string lineEnd)
    {
        var text = new StringBuilder();
        var column = 0;
        for (var index = 0; index < _lines.Count; index++)
        {
            var line = _lines[index];
            text.Append(line.Code);
            if (line.Remark is not null)
            {
                column = index > 0 && _lines[index - 1].Remark is not null ? column : RemarkColumn(index);
                text.Append(' ', column - line.Code.Length).Append(line.Remark);
            }

            text.Append(lineEnd);
        }

        return text.ToString();
    }

    private int RemarkColumn(int first)
    {
        var widest = 0;
        for (var index = first; index < _lines.Count && _lines[index].Remark is not null; index++)
        {
            widest = Math.Max(widest, _lines[index].Code.Length);
        }

        return widest + SpacesBeforeRemark;
    }

    private sealed class Line(int indent)
    {
        public int Indent { get; } = indent;

        public StringBuilder Code { get; } = new StringBuilder().Append(' ', indent);

        public List<int> Tokens { get; } = [];

        public string? Remark { get; set; }
    }
}
