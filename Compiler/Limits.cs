namespace Giotto.Compiler;

/// <summary>Bounds that keep the compiler quick on any input. docs/reference/limits.md states them.</summary>
internal static class Limits
{
    public const int FileSize = 4 * 1024 * 1024;

    public const int ECodeSize = 256 * 1024 * 1024;

    public const int NameLength = 200;

    public const int DiagnosticsPerFile = 100;

    /// <summary>
    /// How often a module's activities run and read a port in one period of each mode. Instructions grow with it,
    /// so a module above it runs from its tables.
    /// </summary>
    public const int UnrolledSize = 250_000;

    /// <summary>Of blocks, parentheses and types. Every pass recurses on it, and a stack overflow would take the IDE down.</summary>
    public const int Nesting = 64;

    /// <summary>Of an expression's tree, in which a chain of operators is as deep as it is long.</summary>
    public const int ExpressionDepth = 256;

    /// <summary>Of a type, and of a task's context. Generated C# keeps these on the stack.</summary>
    public const int ValueSize = 256 * 1024;

    /// <summary>Of all ports and events of a program.</summary>
    public const int MemorySize = 16 * 1024 * 1024;

    /// <summary>The blocks, triggers and releases of a program, with each use of a named block counted anew.</summary>
    public const int ExpandedSize = 100_000;

    /// <summary>The configurations that race detection visits.</summary>
    public const int Configurations = 200_000;

    /// <summary>The methods, or the fields, of one generated class. .NET takes 65,535, and the rest is for what every class has.</summary>
    public const int ClassMembers = 65_400;
}
