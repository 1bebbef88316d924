using Giotto.Compiler.Parsing;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl.Syntax;

namespace Giotto.Compiler.Tdl.Formatting;

/// <summary>Writes tokens and comments with their spaces and indentation, once the line breaks are decided.</summary>
internal sealed class Layout(SourceFile file, List<ShapedToken> tokens, List<Gap> gaps, LineBreaks breaks)
{
    private const int Step = 2;
    private const int Continuation = 4;

    private static readonly string[] NoSpaceBefore = [";", ",", ".", ")", "]"];
    private static readonly string[] NoSpaceAfter = ["(", "[", ".", "!", "-"];

    private readonly Page _page = new();

    // For each open block, the indentation of the line on which its header begins.
    private readonly Stack<int> _margins = [];

    // For each open bracket, the indentation of the lines that go on inside it.
    private readonly Stack<(Token Bracket, int Indent)> _brackets = [];
    private int _itemIndent;

    public Page Write()
    {
        for (var index = 0; index < tokens.Count; index++)
        {
            WriteGap(index);
            _page.WriteToken(index, tokens[index].Token.Text);
            Follow(index);
        }

        WriteComments(gaps[^1], indent: 0, (count, _) => count > 1);
        return _page;
    }

    private void WriteGap(int index)
    {
        var gap = gaps[index];
        var role = tokens[index].Role;
        var indent = IndentOf(index);
        var isBetweenItems = role is Role.Section or Role.Item or Role.Close;
        var followsHeader = index > 0 && role != Role.Inner && IsHeader(tokens[index - 1]);
        var needsBlank = !gap.HasBlankLine && IsBesideSpreadBlock(index);
        bool IsBlank(int count, bool isFirst) => isBetweenItems && (isFirst ? !followsHeader && (count > 1 || needsBlank) : count > 1);

        var hasBroken = WriteComments(gap, role == Role.Close ? indent + Step : indent, IsBlank);
        var breaksHere = hasBroken ? gap.BreaksAfter > 0 || role == Role.Close : breaks.Before(index) || (index == 0 && gap.HasBreak);
        if (breaksHere)
        {
            _page.NewLine(indent, role != Role.Close && IsBlank(gap.BreaksAfter, isFirst: !hasBroken));
        }
        else if (gap.Comments.Count > 0 || (index > 0 && IsSpaced(tokens[index - 1].Token, tokens[index].Token)))
        {
            _page.Write(" ");
        }
    }

    // Returns whether a comment has begun a line.
    private bool WriteComments(Gap gap, int indent, Func<int, bool, bool> isBlank)
    {
        var hasBroken = false;
        foreach (var comment in gap.Comments)
        {
            var text = file.TextOf(comment.Span);
            if (comment.BreaksBefore > 0 || _page.IsEmpty)
            {
                _page.NewLine(indent, isBlank(comment.BreaksBefore, !hasBroken));
                _page.Write(text);
                hasBroken = true;
            }
            else if (comment.EndsLine)
            {
                _page.WriteRemark(text);
            }
            else
            {
                _page.Write(" " + text);
            }
        }

        return hasBroken;
    }

    private static bool IsHeader(ShapedToken token) =>
        token.Role is Role.Open or Role.Section || (token.Role == Role.Inner && token.Token.Text == token.Section);

    // A task or a mode of several lines has a blank line on each side.
    private bool IsBesideSpreadBlock(int index)
    {
        if (tokens[index] is not { Role: Role.Section, Block.Kind: BlockKind.Module })
        {
            return false;
        }

        var next = index + 1;
        while (tokens[next].Role is Role.Inner)
        {
            next++;
        }

        return (tokens[index - 1].Role == Role.Close && breaks.IsSpread(tokens[index - 1].Block))
            || (tokens[next].Role == Role.Open && breaks.IsSpread(tokens[next].Block));
    }

    private int IndentOf(int index) => tokens[index] switch
    {
        { Block.Kind: BlockKind.File } => 0,
        { Role: Role.Section } or { Role: Role.Item, Section: "" } => _margins.Peek() + Step,
        { Role: Role.Item } => _margins.Peek() + Step + Step,
        { Role: Role.Close } => _margins.Peek(),
        { Role: Role.Open } or { Token.Text: "}" } => _itemIndent,
        _ => _brackets.Count > 0 ? _brackets.Peek().Indent : _itemIndent + Continuation,
    };

    private void Follow(int index)
    {
        var (token, role, _, _) = tokens[index];
        if (role is Role.Section or Role.Item)
        {
            _itemIndent = _page.Indent;
        }

        if (role == Role.Open)
        {
            _margins.Push(_itemIndent);
        }
        else if (role == Role.Close)
        {
            _itemIndent = _margins.Pop();
        }
        else if (token.Is("(") || token.Is("[") || token.Is("{"))
        {
            var aligned = _page.Column + (token.Is("{") ? 1 : 0);
            _brackets.Push((token, breaks.Before(index + 1) ? _itemIndent + Continuation : aligned));
        }
        else if (token.Is(")") || token.Is("]") || token.Is("}"))
        {
            _brackets.Pop();
        }
    }

    private bool IsSpaced(Token left, Token right)
    {
        var isInAttributes = _brackets.Count > 0 && _brackets.Peek().Bracket.Is("[");
        var isUnit = left.Kind == TokenKind.Number && right is { Kind: TokenKind.Name, Text: not ValueGrammar.Safe };
        return !NoSpaceAfter.Any(left.Is)
            && !NoSpaceBefore.Any(right.Is)
            && !(right.Is("(") && left.Kind == TokenKind.Name)
            && !(isInAttributes && (left.Is("=") || right.Is("=")))
            && !(isUnit && (left.Span.End == right.Span.Start || TimeLiteral.IsUnit(right.Text)));
    }
}
