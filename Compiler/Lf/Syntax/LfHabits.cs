using System.Text.RegularExpressions;
using Giotto.Compiler.Parsing;

namespace Giotto.Compiler.Lf.Syntax;

/// <summary>What a C# programmer types in LF.</summary>
internal static class LfHabits
{
    private const string InCondition = "(IF|ELSIF|WHILE|UNTIL|ASSERT) (?:.* )?";

    private static readonly Habit[] All =
    [
        new("»/ [/*]", "A comment is written '(* … *)'."),
        new("»/ ", "Write 'DIV' for '/'."),
        new("»% ", "Write 'MOD' for '%'."),
        new("= »=", "Compare with '='."),
        new("(»! =|< »>)", "Write '#' for \"is not equal to\"."),
        new("(& »&|»AND )", "Write '&' for \"and\"."),
        new("»\\| \\|", "Write 'OR' for '||'."),
        new($"{InCondition}»! ", "Write '~' for \"not\"."),
        new("(NAME) »\\+ \\+", "Write 'INC($1)'."),
        new("(NAME) »- -", "Write 'DEC($1)'."),
        new("(NAME) »([-+*]) =", "Write '$1 := $1 $2 (…)'."),
        new("\\b(if|while|begin|repeat|select|case|return|var|const|type|process) »", "Keywords are written in capitals, and '$1' is one."),
        new("\\b(FOR|for) »", "LF has no 'FOR'. Write 'WHILE … DO … END'."),
        new("\\b(IF|ELSIF) .*»\\{", "LF has no braces. Write 'IF … THEN … END'."),
        new("\\bWHILE .*»\\{", "LF has no braces. Write 'WHILE … DO … END'."),
        new("\\bVAR (NAME) »(\\w+)", "The name comes first. Write '$2 : $1'."),
    ];

    /// <returns>What to write for a name that is not declared, or null.</returns>
    public static string? AdviseOnName(string name) => name switch
    {
        "int" or "INT" or "INTEGER" => "Write 'INT32'.",
        "byte" or "BYTE" => "Write 'UINT8'.",
        "bool" or "BOOL" => "Write 'BOOLEAN'.",
        "double" or "float" or "REAL" => "LF has only integers. Scale the value, as in millivolts.",
        "string" or "STRING" => "Write 'ARRAY 32 OF CHAR'.",
        "NOT" => "Write '~' for \"not\".",
        _ => null,
    };

    public static string? Advise(TokenStream stream) => Habits.Advise(All, stream);

    /// <summary>Finds the declaration with which every program of Lingua Franca begins.</summary>
    public static Match FindLinguaFrancaTarget(string text) =>
        Regex.Match(text, @"(?<=^[ \t]{0,20})target[ \t]+(C|CCpp|Cpp|Python|TypeScript|Rust|uC)\b", RegexOptions.Multiline);
}
