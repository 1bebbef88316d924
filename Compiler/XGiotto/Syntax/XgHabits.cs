using Giotto.Compiler.Parsing;

namespace Giotto.Compiler.XGiotto.Syntax;

/// <summary>What a C# programmer types in xGiotto.</summary>
internal static class XgHabits
{
    private static readonly Habit[] All =
    [
        new("^for ", "xGiotto has no 'for'. Write 'while (…) { … }'."),
        new("^return\\b", "A task returns nothing. Assign to its outputs."),
        new("^(»var|(int|real|bool|float|double) ») ?\\w+ =", "A task's variables follow its outputs, as in 'var (int k)'."),
        new("^NAME »\\[ \\]", "An array needs a type with a size, as in 'type Row array 8 of int;'."),
        new("^(NAME) »([-+*/]) =", "Write '$1 = $1 $2 (…)'."),
        new("^(NAME) »- -", "Write '$1 = $1 - 1'."),
        new("»&& ", "In an expression write '&', and put each comparison into parentheses: '(a > 0) & (b > 0)'."),
        new("»\\|\\| ", "In an expression write '|', and put each comparison into parentheses: '(a > 0) | (b > 0)'."),
        new("»\\? ", "xGiotto has no '?:'. Write 'if (…) … else …'."),
        new("(»%|< »<|> »>|»~)", "xGiotto does not have this operator. Call a function, and write that in the program's C# class."),
        new("\\( (int|real|float|double) \\) »", "xGiotto has no casts. An integer becomes a real by itself, and a C# function can do the reverse."),
        new("(\\d[\\d.]*) »[fdmL] ", "A number has no suffix. Write '$1'."),
        new("\\w+\\.(\\w+) »\\(", "A function has a plain name. Call '$1(…)', and write that in the program's C# class."),
        new("^»(\\w+) \\( .*\\) \\(", "Write 'release' before '$1'."),
        new("release (\\w+) \\( [^()]*\\) »[;}]", "A release lists the inputs and then the ports for the outputs: 'release $1(…)(…)'."),
        new("^(when|whenever|WHENEVER) »(?:\\( )?(\\w+)", "An event stands in square brackets. Write '$1 [$2]'."),
    ];

    /// <returns>What to write for a name that is not declared, or null.</returns>
    public static string? AdviseOnName(string name) => name switch
    {
        "double" or "float" or "decimal" => "Write 'real', which is a C# float.",
        "long" or "short" or "byte" or "uint" => "The only type of integers is 'int'.",
        "string" or "char" => "xGiotto has no text.",
        "ms" => "Count ticks of 1 ms, as in '[5 time]'.",
        "s" or "us" or "Hz" => "Count ticks of 1 ms: '[10 time]' is 10 ms, which is 100 Hz.",
        _ => null,
    };

    public static string? Advise(TokenStream stream) => Habits.Advise(All, stream);
}
