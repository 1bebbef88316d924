using Giotto.Compiler.Parsing;
using Giotto.Compiler.Tdl.Syntax;

namespace Giotto.Compiler.Tdl.Formatting;

/// <summary>Decides before which tokens a line ends. It starts from the writer's choices, and only ever adds to them.</summary>
internal sealed class LineBreaks
{
    private static readonly string[] KeptAfter = [",", "(", "{", "&&", "||", "then", ":="];
    private static readonly string[] KeptBefore = ["&&", "||", "}", "if", "then", "uses", "init"];

    private readonly List<ShapedToken> _tokens;
    private readonly HashSet<Block> _spread = [];
    private readonly bool[] _before;

    /// <param name="text">A text without syntax errors.</param>
    /// <param name="tokens">Its tokens.</param>
    /// <param name="gaps">What stands before each of them.</param>
    public LineBreaks(string text, List<ShapedToken> tokens, List<Gap> gaps)
    {
        _tokens = tokens;
        _before = new bool[tokens.Count];
        var mayHaveLoneQuote = false;
        for (var index = 1; index < tokens.Count; index++)
        {
            // A lone quote in a note would begin a string if a later line with another quote were joined to it.
            mayHaveLoneQuote |= tokens[index - 1] is { Role: Role.Note } note && note.Token.Text.IndexOfAny(['\'', '"']) >= 0;
            _before[index] = gaps[index].HasBreak && (mayHaveLoneQuote || gaps[index].Comments.Count > 0 || IsKept(index));
            mayHaveLoneQuote &= !gaps[index].HasBreak;
        }

        foreach (var block in tokens.Where(token => token.Role == Role.Open).Select(token => token.Block))
        {
            var inside = tokens[block.Open].Token.Span.To(tokens[block.Close].Token.Span);
            var isEmpty = block.Close == block.Open + 1 && !_before[block.Close];
            if (!isEmpty && text.IndexOfAny(['\r', '\n'], inside.Start, inside.Length) >= 0)
            {
                Spread(block);
            }
        }

        PutKeywordsAboveLists();
    }

    public bool Before(int token) => _before[token];

    /// <summary>Whether a block takes several lines.</summary>
    public bool IsSpread(Block block) => _spread.Contains(block);

    /// <summary>Divides lines that are too long, each given as the indexes of its tokens.</summary>
    /// <returns>Whether any could be divided.</returns>
    public bool Divide(IEnumerable<IReadOnlyList<int>> lines)
    {
        var hasDivided = false;
        foreach (var line in lines)
        {
            var blocks = line.Where(index => _tokens[index].Role == Role.Open)
                .Select(index => _tokens[index].Block)
                .Where(block => !IsSpread(block) && block.Close > block.Open + 1)
                .Where(block => block.Parent!.Kind == BlockKind.File || IsSpread(block.Parent))
                .ToList();
            var items = line.Where(index => _tokens[index].Role == Role.Item).Skip(1).ToList();
            blocks.ForEach(Spread);
            foreach (var item in blocks.Count == 0 ? items : [])
            {
                hasDivided |= !_before[item];
                _before[item] = true;
            }

            hasDivided |= blocks.Count > 0;
        }

        PutKeywordsAboveLists();
        return hasDivided;
    }

    private bool IsKept(int index)
    {
        var previous = _tokens[index - 1].Token;
        var next = _tokens[index];
        return next.Role switch
        {
            Role.Section or Role.Item => true,
            Role.Inner => KeptAfter.Any(previous.Is)
                || KeptBefore.Any(next.Token.Is)
                || next.Token is { Kind: TokenKind.Name, Text: ValueGrammar.Safe },
            _ => false,
        };
    }

    private void Spread(Block block)
    {
        _spread.Add(block);
        _before[block.Open + 1] = true;
        _before[block.Close] = true;
        for (var index = block.Open + 2; index < block.Close; index++)
        {
            // Declarations may share a line, but what happens at run time may not.
            var token = _tokens[index];
            var isLaterStep = token.Role == Role.Item
                && block.Kind is BlockKind.Mode or BlockKind.Assignments
                && _tokens[index - 1].Role != Role.Section;
            _before[index] |= token.Block == block && (token.Role == Role.Section || isLaterStep);
        }
    }

    // Where a section's items take several lines, the first one does not stay beside the keyword.
    private void PutKeywordsAboveLists()
    {
        Dictionary<Block, int> firstItems = [];
        for (var index = 0; index < _tokens.Count; index++)
        {
            var (_, role, block, _) = _tokens[index];
            if (role == Role.Section)
            {
                firstItems.Remove(block);
            }
            else if (role == Role.Item && firstItems.TryGetValue(block, out var first))
            {
                _before[first] |= _before[index];
            }
            else if (role == Role.Item)
            {
                firstItems[block] = index;
            }
        }
    }
}
