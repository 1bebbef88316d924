namespace Giotto.Compiler.Source;

internal sealed class SourceFile(string path, string text) : IEquatable<SourceFile>
{
    private List<int>? _lineStarts;

    public string Path { get; } = path;

    /// <summary>The last part of the path, whichever platform that is from.</summary>
    public string Name => Path[(Path.LastIndexOfAny(['/', '\\']) + 1)..];

    public string Text { get; } = text;

    public string TextOf(TextSpan span) => Text.Substring(span.Start, span.Length);

    public LineColumn Locate(int offset)
    {
        var starts = _lineStarts ??= FindLineStarts();
        var found = starts.BinarySearch(offset);
        var line = found >= 0 ? found : ~found - 1;
        return new LineColumn(line + 1, offset - starts[line] + 1);
    }

    public int StartOf(int line) => (_lineStarts ??= FindLineStarts())[line - 1];

    public bool Equals(SourceFile? other) => other is not null && Path == other.Path && Text == other.Text;

    public override bool Equals(object? obj) => Equals(obj as SourceFile);

    public override int GetHashCode() => Path.GetHashCode() ^ Text.Length;

    // A line ends with CR, LF or both.
    private List<int> FindLineStarts()
    {
        List<int> starts = [0];
        for (var i = 0; i < Text.Length; i++)
        {
            if (Text[i] == '\n' || (Text[i] == '\r' && (i + 1 == Text.Length || Text[i + 1] != '\n')))
            {
                starts.Add(i + 1);
            }
        }

        return starts;
    }
}
