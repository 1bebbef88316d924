namespace Giotto.Generators.Tdl;

/// <summary>What a function may take after its ports.</summary>
internal enum Extra
{
    Time,
    Cancellation,
}

/// <summary>A C# method that glue calls.</summary>
/// <param name="Method">The expression before the brackets.</param>
/// <param name="Extras">What it takes after its ports, in order.</param>
internal sealed record Callee(string Method, EquatableArray<Extra> Extras)
{
    /// <summary>Stands for a guard that needs no method, and has no error.</summary>
    public static Callee BuiltIn { get; } = new("", Array.Empty<Extra>().ToEquatable());

    /// <summary>Whether it takes its ports by value, and returns a task with the new outputs and state.</summary>
    public bool IsAsync { get; init; }

    /// <summary>For an async one, whether it does not take the outputs.</summary>
    public bool OmitsOutputs { get; init; }

    /// <summary>Whether it is a getter that takes its sensor by reference.</summary>
    public bool FillsPort { get; init; }

    /// <summary>For each argument of a guard, the C# expression of a constant, or else null.</summary>
    public EquatableArray<string?> Constants { get; init; } = Array.Empty<string?>().ToEquatable();

    public bool TakesTime => Extras.Contains(Extra.Time);

    /// <summary>Whether only a background invocation can call it.</summary>
    public bool NeedsBackground => IsAsync || Extras.Contains(Extra.Cancellation);

    public string Call(IEnumerable<string> ports, string time)
    {
        var extras = Extras.Select(extra => extra == Extra.Time ? time : "cancellation");
        return $"{Method}({string.Join(", ", ports.Concat(extras))})";
    }
}
