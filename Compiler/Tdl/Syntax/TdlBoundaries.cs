using Giotto.Compiler.Parsing;

namespace Giotto.Compiler.Tdl.Syntax;

/// <summary>Where the lists of the grammar end, and so where reading goes on after an error.</summary>
internal static class TdlBoundaries
{
    public static readonly string[] ModuleSections =
        ["import", "parameter", "input", "const", "type", "sensor", "actuator", "task", "instance", "mode"];

    public static readonly string[] TaskSections = ["input", "output", "state", "uses"];

    public static readonly string[] ModeSections = ["task", "actuator", "mode"];

    public static bool StartsModuleSection(TokenInput at) =>
        IsKeyword(at, ModuleSections)
        || at.Token.Is("public")
        || at.Token.Is("start")
        || StartsParameters(at)
        || StartsInstances(at);

    public static bool StartsTaskSection(TokenInput at) => IsKeyword(at, TaskSections);

    public static bool StartsModeSection(TokenInput at) => IsKeyword(at, ModeSections);

    public static bool EndsTask(TokenInput at) =>
        at.Token.StartsLine && !at.Token.Is("input") && StartsModuleSection(at);

    // 'mode' followed by a name and '[' declares a mode; followed by '[' it begins the switches.
    public static bool EndsMode(TokenInput at) =>
        at.Token.Is("start") || (at.Token.Is("mode") && at.Stream[at.Position + 1].Kind == TokenKind.Name && at.Stream[at.Position + 2].Is("["));

    // Neither word is reserved. Each begins a section only before what no declaration has after its first name.
    private static bool StartsInstances(TokenInput at) =>
        at.Token is { Kind: TokenKind.Name, Text: "instance" } && IsName(at, 1) && at.Stream[at.Position + 2].Is("=");

    private static bool StartsParameters(TokenInput at)
    {
        if (at.Token is not { Kind: TokenKind.Name, Text: "parameter" } || !IsName(at, 1))
        {
            return false;
        }

        // In 'parameter x safe 0;', the word is the type of an actuator.
        var third = at.Stream[at.Position + 2];
        var endsName = at.Stream[at.Position + 3] is var next && (next.Is(";") || next.Is("=") || next.Is(","));
        return third.Is(".") || (IsName(at, 2) && (third.Text != ValueGrammar.Safe || endsName));
    }

    private static bool IsName(TokenInput at, int ahead) => at.Stream[at.Position + ahead].Kind == TokenKind.Name;

    private static bool IsKeyword(TokenInput at, string[] words) => at.Token.Kind == TokenKind.Keyword && words.Contains(at.Token.Text);
}
