using Giotto.Compiler.Parsing;

namespace Giotto.Compiler.Tdl.Syntax;

/// <summary>Where the lists of the grammar end, and so where reading goes on after an error.</summary>
internal static class TdlBoundaries
{
    public static readonly string[] ModuleSections = ["import", "const", "type", "sensor", "actuator", "task", "mode"];

    public static readonly string[] TaskSections = ["input", "output", "state", "uses"];

    public static readonly string[] ModeSections = ["task", "actuator", "mode"];

    public static bool StartsModuleSection(TokenInput at) => IsKeyword(at, ModuleSections) || at.Token.Is("public") || at.Token.Is("start");

    public static bool StartsTaskSection(TokenInput at) => IsKeyword(at, TaskSections);

    public static bool StartsModeSection(TokenInput at) => IsKeyword(at, ModeSections);

    public static bool EndsTask(TokenInput at) => at.Token.StartsLine && StartsModuleSection(at);

    // 'mode' followed by a name and '[' declares a mode; followed by '[' it begins the switches.
    public static bool EndsMode(TokenInput at) =>
        at.Token.Is("start") || (at.Token.Is("mode") && at.Stream[at.Position + 1].Kind == TokenKind.Name && at.Stream[at.Position + 2].Is("["));

    private static bool IsKeyword(TokenInput at, string[] words) => at.Token.Kind == TokenKind.Keyword && words.Contains(at.Token.Text);
}
