using Giotto.Kernel;
using Giotto.Text;

namespace Giotto.Tracing;

/// <summary>Decides which rows of a run go into its trace file. Each name is matched once.</summary>
internal sealed class TraceFilter
{
    private readonly Dictionary<string, bool> _verdicts;
    private readonly bool[] _hasMatched;

    /// <exception cref="GiottoException">A pattern can match no name of this program.</exception>
    public TraceFilter(IEnumerable<string> patterns, Machine machine)
    {
        Patterns = new NamePatterns(patterns);
        var components = machine.AllComponents;
        List<string> modules = [.. components.SelectMany(item => item.Qualifiers.Append(item.Name)).Distinct()];
        foreach (var pattern in Patterns.All)
        {
            Check(pattern, modules);
        }

        _hasMatched = new bool[Patterns.All.Count];
        _verdicts = new(components.Sum(item => 1 + item.Ports.Count + item.Jobs.Count + item.Events.Count));
    }

    public NamePatterns Patterns { get; }

    /// <summary>The patterns that no row has matched so far.</summary>
    public IEnumerable<string> Unmatched => Patterns.All.Where((_, index) => !_hasMatched[index]);

    /// <summary>Only the machine's thread may call it.</summary>
    public bool Passes(string name)
    {
        if (!_verdicts.TryGetValue(name, out var passes))
        {
            _verdicts[name] = passes = Match(name);
        }

        return passes;
    }

    /// <summary>Any thread may call it.</summary>
    public bool Match(string name)
    {
        var passes = false;
        for (var index = 0; index < _hasMatched.Length; index++)
        {
            if (NamePatterns.Matches(Patterns.All[index], name))
            {
                _hasMatched[index] = true;
                passes = true;
            }
        }

        return passes;
    }

    // A pattern is written into the file as it is, so it must need no quotes and be no formula.
    private static void Check(string pattern, List<string> modules)
    {
        if (string.IsNullOrEmpty(pattern) || !pattern.All(item => char.IsLetterOrDigit(item) || "_$.*?".Contains(item)))
        {
            throw TraceErrors.BadPattern(
                pattern ?? "", " Give one name at a time, with '*' for any text, as in Rover.left.*");
        }

        var wildcard = pattern.IndexOfAny(['*', '?']);
        var beginning = wildcard < 0 ? pattern : pattern[..wildcard];
        bool MayBeOf(string module) => beginning.StartsWith($"{module}.", StringComparison.Ordinal)
            || (wildcard < 0 ? module == beginning : module.StartsWith(beginning, StringComparison.Ordinal));

        if (!modules.Exists(MayBeOf))
        {
            var examples = $"A name begins with its module, such as {Wording.Quoted(modules.Take(4), "or")}.";
            throw TraceErrors.BadPattern(pattern, Spelling.Suggest(beginning.Split('.')[0], modules, examples));
        }
    }
}
