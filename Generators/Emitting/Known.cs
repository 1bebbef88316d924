using Microsoft.CodeAnalysis.CSharp;

namespace Giotto.Generators.Emitting;

/// <summary>Names and literals for generated code. A name in full cannot be captured by one of the user's.</summary>
internal static class Known
{
    public const string Runtime = "global::Giotto";
    public const string Services = "global::Giotto.CompilerServices";
    /// <summary>For code that runs once, so that optimising it would only slow the start.</summary>
    public const string RunsOnce = $"[{MethodImpl}({MethodImpl}Options.NoOptimization)]";

    public const string NotInlined = $"[{MethodImpl}({MethodImpl}Options.NoInlining)]";

    private const string MethodImpl = "global::System.Runtime.CompilerServices.MethodImpl";

    public const string Hidden = "[global::System.ComponentModel.EditorBrowsable(global::System.ComponentModel.EditorBrowsableState.Never)]";

    public static string Literal(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    public static string Literal(char character) => SymbolDisplay.FormatLiteral(character, quote: true);

    public static string Literal(bool truth) => truth ? "true" : "false";

    /// <summary>Some cultures have a minus sign of their own.</summary>
    public static string Literal(long number) => number.ToString(System.Globalization.CultureInfo.InvariantCulture);
}
