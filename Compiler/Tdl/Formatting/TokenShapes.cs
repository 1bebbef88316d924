using Giotto.Compiler.Parsing;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.Diagnostics;

namespace Giotto.Compiler.Tdl.Formatting;

internal enum BlockKind
{
    File,
    Module,
    Task,
    Mode,
    Assignments,
}

/// <summary>What lies between two braces. The braces of an import are no block.</summary>
internal sealed class Block(BlockKind kind, Block? parent, int open)
{
    public BlockKind Kind { get; } = kind;

    public Block? Parent { get; } = parent;

    /// <summary>The index of its <c>{</c>.</summary>
    public int Open { get; } = open;

    /// <summary>The index of its <c>}</c>, or -1 if it has none.</summary>
    public int Close { get; set; } = -1;
}

internal enum Role
{
    Inner,

    /// <summary>The first word of a section, which may be <c>public</c> or <c>start</c>.</summary>
    Section,

    /// <summary>The first token of a declaration, an activity or an assignment.</summary>
    Item,
    Open,
    Close,

    /// <summary>An annotation with its brackets, as one token.</summary>
    Note,
}

/// <summary>A token and its place in the file.</summary>
/// <param name="Token">The token.</param>
/// <param name="Role">What it begins or ends.</param>
/// <param name="Block">The innermost block. A brace is in the block that it opens or closes.</param>
/// <param name="Section">The keyword of the block's section that it is in, or empty.</param>
internal sealed record ShapedToken(Token Token, Role Role, Block Block, string Section);

/// <summary>Finds the blocks, sections and items of TDL in its tokens alone, so that any text has them.</summary>
internal sealed class TokenShapes
{
    private readonly List<ShapedToken> _shaped = [];
    private readonly Stack<string> _outerSections = [];
    private readonly TokenStream _tokens;
    private readonly SourceFile _file;
    private Block _block = new(BlockKind.File, null, -1);
    private string _section = "";
    private bool _expectsItem = true;
    private bool _isInImportList;

    private TokenShapes(SourceFile file)
    {
        _file = file;
        _tokens = new TokenStream(TdlLexer.Tokenize(file.Text), TdlLexer.Keywords, new DiagnosticBag(file)) { Advise = _ => null };
    }

    private bool TakesNotes => (_block.Kind, _section) is (BlockKind.Module, "sensor" or "actuator") or (BlockKind.Task, "uses");

    /// <summary>All tokens but the end.</summary>
    public static List<ShapedToken> Of(SourceFile file)
    {
        var shapes = new TokenShapes(file);
        for (var index = 0; shapes._tokens[index].Kind != TokenKind.End; index++)
        {
            index = shapes.Read(index);
        }

        return shapes._shaped;
    }

    private static bool IsModifier(Token token) => token.Is("public") || token.Is("start");

    // Returns the index of the last token that it has used.
    private int Read(int index)
    {
        var token = _tokens[index];
        if (token.Is("[") && TakesNotes)
        {
            return ReadNote(index);
        }

        if (token.Is("{") ? _section == "import" : token.Is("}") && _isInImportList)
        {
            _isInImportList = token.Is("{");
            Add(token, Role.Inner);
        }
        else if (token.Is("{"))
        {
            Open(token);
        }
        else if (token.Is("}") && _block.Parent is { } parent)
        {
            _block.Close = _shaped.Count;
            Add(token, Role.Close);
            _block = parent;
            _section = _outerSections.Pop();
            _expectsItem = true;
        }
        else if (StartsSection(_tokens.At(index)))
        {
            ReadKeyword(token);
        }
        else
        {
            var startsItem = (_expectsItem && !token.Is(";")) || (_block.Kind == BlockKind.Mode && token.Is("["));
            Add(token, startsItem ? Role.Item : Role.Inner);
            _expectsItem = token.Is(";");
        }

        return index;
    }

    private int ReadNote(int first)
    {
        var last = first;
        while (!_tokens[last].Is("]") && _tokens[last + 1].Kind != TokenKind.End)
        {
            last++;
        }

        var span = _tokens[first].Span.To(_tokens[last].Span);
        Add(_tokens[first] with { Kind = TokenKind.String, Text = _file.TextOf(span), Span = span }, Role.Note);
        return last;
    }

    private void Open(Token brace)
    {
        var kind = (_block.Kind, _section) switch
        {
            (BlockKind.File, _) => BlockKind.Module,
            (BlockKind.Module, "task") => BlockKind.Task,
            (BlockKind.Module, "mode") => BlockKind.Mode,
            _ => BlockKind.Assignments,
        };
        _outerSections.Push(_section);
        _block = new Block(kind, _block, _shaped.Count);
        _section = "";
        _expectsItem = true;
        Add(brace, Role.Open);
    }

    private void ReadKeyword(Token keyword)
    {
        _section = keyword.Text;
        _isInImportList = false;
        Add(keyword, IsModifier(_shaped[^1].Token) ? Role.Inner : Role.Section);

        // These sections are one item, of which the keyword is a part.
        _expectsItem = (_block.Kind, _section) is not ((BlockKind.Module, "task" or "mode") or (BlockKind.Task, "uses"));
    }

    private bool StartsSection(TokenInput at) => _block.Kind switch
    {
        BlockKind.Module => (_expectsItem || at.Token.Kind == TokenKind.Keyword) && TdlBoundaries.StartsModuleSection(at),
        BlockKind.Task => TdlBoundaries.StartsTaskSection(at),
        BlockKind.Mode => TdlBoundaries.StartsModeSection(at),
        _ => false,
    };

    private void Add(Token token, Role role) => _shaped.Add(new ShapedToken(token, role, _block, _section));
}
