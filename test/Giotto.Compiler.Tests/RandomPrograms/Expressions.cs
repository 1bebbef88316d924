namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>What may stand where a port is read.</summary>
internal abstract record Source(Kind Kind, string Text);

/// <summary>A literal, a constant or an enum member.</summary>
internal sealed record Value(Kind Kind, string Text, int Number) : Source(Kind, Text);

internal sealed record ParameterSource(Kind Kind, string Text) : Source(Kind, Text);

internal sealed record InputSource(Kind Kind, string Text) : Source(Kind, Text);

/// <summary>A sensor, or an output as "task.port": the reader's own, or that of an import or an instance.</summary>
internal sealed record PortSource(Kind Kind, string? Owner, string Port)
    : Source(Kind, Owner is null ? Port : $"{Owner}.{Port}")
{
    public bool IsSensor => !Port.Contains('.', StringComparison.Ordinal);
}

internal abstract record Condition
{
    /// <summary>This condition and all within it.</summary>
    public IEnumerable<Condition> Parts => this switch
    {
        Negation negation => [this, .. negation.Operand.Parts],
        Brackets brackets => [this, .. brackets.Inner.Parts],
        Operation operation => [this, .. operation.Left.Parts, .. operation.Right.Parts],
        _ => [this],
    };

    public IEnumerable<Source> Sources => Parts.SelectMany(part => part switch
    {
        Operand operand => [operand.Source],
        GuardCall call => call.Arguments,
        _ => [],
    });
}

internal sealed record Operand(Source Source) : Condition;

internal sealed record GuardCall(int Salt, IReadOnlyList<Source> Arguments, bool TakesTime) : Condition
{
    public string Name => $"g{Salt}";
}

internal sealed record Negation(Condition Operand) : Condition;

/// <summary>Brackets that precedence does not need.</summary>
internal sealed record Brackets(Condition Inner) : Condition;

internal sealed record Operation(Condition Left, string Operator, Condition Right) : Condition;
