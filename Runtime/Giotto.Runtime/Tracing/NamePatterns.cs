using System.IO.Enumeration;
using Giotto.Text;

namespace Giotto.Tracing;

/// <summary>The names that a trace is limited to. In a pattern, <c>*</c> is any text and <c>?</c> any character.</summary>
internal sealed class NamePatterns
{
    private readonly List<string> _patterns = [];

    public NamePatterns(IEnumerable<string> patterns) => _patterns.AddRange(patterns.Distinct());

    /// <summary>Empty if the trace has all names.</summary>
    public IReadOnlyList<string> All => _patterns;

    public bool IsLimited => _patterns.Count > 0 && !_patterns.Contains("*");

    public static bool Matches(string pattern, ReadOnlySpan<char> name) =>
        FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: false);

    public void Add(string pattern)
    {
        if (!_patterns.Contains(pattern))
        {
            _patterns.Add(pattern);
        }
    }

    public bool Includes(ReadOnlySpan<char> name)
    {
        foreach (var pattern in _patterns)
        {
            if (Matches(pattern, name))
            {
                return true;
            }
        }

        return _patterns.Count == 0;
    }

    /// <summary>Such as "the names that match 'A.*' or 'B'".</summary>
    public override string ToString() => $"the names that match {Wording.Quoted(_patterns, "or")}";
}
