using Giotto.Compiler.Source;
using Giotto.Diagnostics;
using Giotto.Text;
using Sprache;

namespace Giotto.Compiler.Parsing;

/// <summary>
/// The tokens of one parse and its errors. Sprache's repetitions forget where an item failed,
/// so the furthest failure is remembered here.
/// </summary>
internal sealed class TokenStream(List<Token> tokens, IReadOnlyCollection<string> keywords, DiagnosticBag diagnostics)
{
    private readonly List<string> _expected = [];
    private int _reportedAt = -1;

    public DiagnosticBag Diagnostics { get; } = diagnostics;

    /// <inheritdoc cref="Language{T}.Advise"/>
    public required Func<TokenStream, string?> Advise { get; init; }

    public int Furthest { get; private set; }

    /// <summary>How many recursive productions are open.</summary>
    public int Depth { get; set; }

    /// <summary>Names in text that was skipped. They may have been declared there, so nobody calls them unknown.</summary>
    public HashSet<string> SkippedNames { get; } = [];

    public Token this[int index] => tokens[Math.Min(index, tokens.Count - 1)];

    public TokenInput At(int index) => new(this, index);

    public void Expect(int index, string what)
    {
        if (index > Furthest)
        {
            Restart(index);
        }

        if (index == Furthest && what != Tokens.Unmentioned && !_expected.Contains(what))
        {
            _expected.Add(what);
        }
    }

    public void Restart(int index)
    {
        Furthest = index;
        _expected.Clear();
    }

    /// <summary>Reports the furthest failure.</summary>
    public void ReportFailure()
    {
        // A look-alike in ':=' or in a keyword leaves a wrong token before it.
        var (token, next) = (this[Furthest], this[Furthest + 1]);
        var isSplit = token.Problem is null && next.Span.Start == token.Span.End && next is { Kind: TokenKind.Invalid, Text: [> '\u007F', ..] };
        token = isSplit ? next : token;
        var mayBeHabit = !Diagnostics.IsFull && token is { Problem: null } or { Text: [> ' ' and < '\u007F' and not ('"' or '\'')] };
        var problem = mayBeHabit && Advise(this) is { } advice
            ? SyntaxErrors.ForeignHabit(advice)
            : token.Problem ?? SyntaxErrors.Expected(_expected, Describe(token), Remedy(token));
        Report(Furthest, token.Span, problem);
    }

    /// <summary>Reports a problem unless the token has one already, of which this would be an echo.</summary>
    public void Report(int index, TextSpan span, Problem problem)
    {
        var followsOpenEnd = this[index].Kind == TokenKind.End && _reportedAt >= 0 && this[index - 1].Kind == TokenKind.Invalid;
        if (index > _reportedAt && !followsOpenEnd)
        {
            _reportedAt = index;
            Diagnostics.Report(span, problem);
        }
    }

    /// <summary>Reports the text from a token to the end of the file as one problem.</summary>
    public void SkipRest(int index, Problem problem)
    {
        var isStraySemicolon = this[index].Is(";") && this[index + 1].Kind == TokenKind.End;
        problem = isStraySemicolon ? SyntaxErrors.ForeignHabit("This ';' ends nothing. Remove it.") : problem;
        Report(index, this[index].Span, this[index].Problem ?? problem);
        SkippedNames.UnionWith(tokens.Skip(index).Where(token => token.Kind == TokenKind.Name).Select(token => token.Text));
    }

    private static string Describe(Token token) => token.Kind switch
    {
        TokenKind.End => "the end of the file",
        TokenKind.Keyword => $"the keyword '{token.Text}'",
        _ => Wording.Quote(token.Text),
    };

    private string Remedy(Token token) => token switch
    {
        { Kind: TokenKind.Keyword, StartsLine: false } when _expected.Contains(Tokens.AName) => " A keyword cannot be a name.",
        { Text: "=" } when _expected.Contains("':='") => " Assign with ':='.",
        { Text: "=" } when _expected.Contains(Tokens.AComparison) => " Compare with '=='.",
        { Text: "&" or "|" } when _expected.Contains(Tokens.AComparison) => $" Write '{token.Text}{token.Text}'.",
        { Text: ":=" } when _expected.Contains("'='") => " Write '=' here.",
        { Kind: TokenKind.Name } when Spelling.Nearest(token.Text, Words()) is { } word => $" Did you mean '{word}'?",
        _ when Furthest > 0 && MisspeltKeyword(Furthest - 1) is { } remedy => remedy,
        _ when Furthest > 1 && MisspeltKeyword(Furthest - 2) is { } remedy => remedy,
        _ => "",
    };

    // A misspelt keyword is read as a name, and the failure comes a token or two later.
    private string? MisspeltKeyword(int index) =>
        this[index] is { Kind: TokenKind.Name, StartsLine: true, Text.Length: > 3 } name && Spelling.Nearest(name.Text, keywords) is { } keyword
            ? $" Did you mean '{keyword}' for '{name.Text}'?"
            : null;

    private IEnumerable<string> Words() => _expected.Where(item => item[0] == '\'').Select(item => item.Trim('\''));
}

internal sealed class TokenInput(TokenStream stream, int index) : OffsetInput("", index)
{
    public TokenStream Stream { get; } = stream;

    public Token Token => Stream[Position];

    public override bool AtEnd => Token.Kind == TokenKind.End;

    public override IInput Advance() => Stream.At(Position + 1);
}
