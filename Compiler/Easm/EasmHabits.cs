using Giotto.Compiler.Parsing;

namespace Giotto.Compiler.Easm;

/// <summary>What people type who know other assemblers.</summary>
internal static class EasmHabits
{
    private static readonly Habit[] All =
    [
        new("»#", "A comment begins with '//'."),
        new("\\b(psh|add|neq|imp) »(\\d+)", "An operand stands in parentheses. Write '$1($2)'."),
        new("\\( (\\d+) »ms \\)", "A count has no unit, and a tick of 'clk' is 1 ms. Write '($1)'."),
        new("(\\w+) \\( (NAME) », (NAME)", "Each operand has its own parentheses. Write '$1($2)($3)'."),
    ];

    public static string? Advise(TokenStream stream) => Habits.Advise(All, stream);
}
