using Giotto.Generators.Handover;
using Microsoft.CodeAnalysis;

namespace Giotto.Generators.Analyzers;

/// <summary>A method, as one caller in a timing file uses it.</summary>
internal sealed record Function(FunctionUse Use, IMethodSymbol Method)
{
    public Duty Duty => Use.Caller.Duty;

    /// <summary>As in "task 'Oven.control'".</summary>
    public string Description => $"{Noun} '{Use.Module}.{Use.Caller.Name}'";

    /// <summary>The same, to begin a sentence.</summary>
    public string Subject => char.ToUpperInvariant(Description[0]) + Description[1..];

    private string Noun => Duty switch
    {
        Duty.Task or Duty.BackgroundTask => "task",
        Duty.Call => "function",
        _ => Duty.ToString().ToLowerInvariant(),
    };
}
