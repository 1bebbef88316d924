namespace Giotto.Compiler.Source;

/// <summary>The characters from <paramref name="Start"/> up to, and not including, <paramref name="End"/>.</summary>
internal readonly record struct TextSpan(int Start, int End)
{
    public int Length => End - Start;

    public TextSpan To(TextSpan last) => new(Start, last.End);
}

/// <summary>A place as editors show it: both numbers count from 1.</summary>
internal readonly record struct LineColumn(int Line, int Column);
