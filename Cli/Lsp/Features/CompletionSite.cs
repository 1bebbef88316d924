using Giotto.Compiler.Parsing;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl.Formatting;

namespace Giotto.Cli.Lsp.Features;

/// <summary>Where a word is being typed. It is found from the tokens before the word, which need not parse.</summary>
/// <param name="Block">What the innermost braces hold.</param>
/// <param name="Owner">The task or the mode of those braces, or the subject of their assignments.</param>
/// <param name="Section">The keyword of the section within them, or empty.</param>
/// <param name="Item">The tokens of the unfinished item, without the keyword and the qualifier.</param>
/// <param name="Qualifier">The names before the word, each followed by a dot.</param>
internal sealed record CompletionSite(BlockKind Block, string Owner, string Section, List<Token> Item, List<string> Qualifier)
{
    /// <summary>For a block of assignments, the section of its mode.</summary>
    public string OuterSection { get; init; } = "";

    /// <summary>Whether nothing stands between the section's keyword and the word.</summary>
    public bool FollowsKeyword { get; init; }

    /// <summary>The text of the item's last token, or empty.</summary>
    public string Last => Item is [.., var last] ? last.Text : "";

    /// <summary>Null in a comment, a string, a note or a number.</summary>
    public static CompletionSite? At(SourceFile file, int offset)
    {
        var start = offset;
        while (start > 0 && (Scan.IsLetter(file.Text[start - 1]) || Scan.IsDigit(file.Text[start - 1])))
        {
            start--;
        }

        var before = file.Text[..start];
        var tokens = TokenShapes.Of(new SourceFile(file.Path, before));
        if ((start < offset && Scan.IsDigit(file.Text[start])) || IsInText(before, tokens))
        {
            return null;
        }

        List<string> qualifier = [];
        while (tokens is [.., { Token.Kind: TokenKind.Name } name, { Token.Text: "." }])
        {
            qualifier.Insert(0, name.Token.Text);
            tokens.RemoveRange(tokens.Count - 2, 2);
        }

        return tokens is [] ? new(BlockKind.File, "", "", [], qualifier)
            : tokens[^1].Token.Is(".") ? null
            : After(tokens, qualifier);
    }

    public bool IsInside(string open, string close) => Item.Count(token => token.Is(open)) > Item.Count(token => token.Is(close));

    public bool Has(string word) => Item.Exists(token => token.Is(word));

    private static CompletionSite After(List<ShapedToken> tokens, List<string> qualifier)
    {
        var last = tokens[^1];
        var block = last.Role == Role.Close ? last.Block.Parent! : last.Block;
        var section = last.Role == Role.Close ? tokens[Math.Max(0, last.Block.Open - 1)].Section : last.Section;
        var isClosed = last.Role == Role.Close && block.Kind == BlockKind.Module;
        var first = tokens.FindLastIndex(item => item.Role is Role.Open or Role.Close or Role.Section || item.Token.Is(";")) + 1;
        var item = tokens.Skip(first).Where(item => item.Role != Role.Note).Select(item => item.Token)
            .SkipWhile(token => token.Text == section);
        var header = tokens.Take(Math.Max(0, block.Open)).Reverse().TakeWhile(item => item.Role != Role.Section).Select(item => item.Token)
            .Where(token => token.Kind == TokenKind.Name);
        var owner = block.Kind == BlockKind.Assignments ? header.FirstOrDefault() : header.LastOrDefault();
        return new CompletionSite(block.Kind, owner?.Text ?? "", isClosed ? "" : section, [.. item], qualifier)
        {
            FollowsKeyword = last.Token.Text == section,
            OuterSection = block.Open > 0 ? tokens[block.Open - 1].Section : "",
        };
    }

    private static bool IsInText(string before, List<ShapedToken> tokens)
    {
        var gap = Gap.Read(before, tokens is [.., var last] ? last.Token.Span.End : 0, before.Length);
        var lineStart = before.AsSpan().LastIndexOfAny('\r', '\n') + 1;
        return gap is { Comments: [.., { EndsLine: true }], BreaksAfter: 0 }
            || tokens is [.., { Token.Text: ['/', '*', ..] } or { Role: Role.Note, Token.Text: not [.., ']'] }]
            || tokens.Exists(item => item.Token is { Kind: TokenKind.Invalid, Text: "'" or "\"" } && item.Token.Span.Start >= lineStart);
    }
}
