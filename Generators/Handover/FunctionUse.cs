using Giotto.Generators.Binding;
using Microsoft.CodeAnalysis;

namespace Giotto.Generators.Handover;

/// <summary>What a function is to its timing file, in any language. That decides what it may do.</summary>
internal enum Duty
{
    /// <summary>Runs before time 0, as a constructor does.</summary>
    Initializer,
    Getter,
    Setter,
    Guard,

    /// <summary>Any other function that runs on the machine's thread.</summary>
    Call,
    Task,

    /// <summary>Runs on a worker thread, and may take as long as it likes.</summary>
    BackgroundTask,
}

/// <summary>Who calls a function.</summary>
/// <param name="Duty">What the function is to it.</param>
/// <param name="Name">The task's name, or else the function's.</param>
internal sealed record Caller(Duty Duty, string Name)
{
    /// <summary>The ids of the modes that invoke a task, in a language that has modes.</summary>
    public EquatableArray<int>? Modes { get; init; }

    public bool IsOnWorker => Duty is Duty.Task or Duty.BackgroundTask;
}

/// <summary>Names a method without its parameters' types, some of which exist only once the generator has run.</summary>
/// <param name="Class">As in metadata.</param>
/// <param name="Name">Without an escape.</param>
/// <param name="Overload">Its index among the class's members of that name.</param>
internal sealed record MethodKey(string Class, string Name, int Overload)
{
    public static MethodKey Of(IMethodSymbol method)
    {
        var owner = method.OriginalDefinition.ContainingType;
        return new(owner.FullMetadataName(), method.Name, owner.GetMembers(method.Name).IndexOf(method.OriginalDefinition));
    }

    /// <summary>Null if the method is gone: an editor may run the generator only when a file is saved.</summary>
    public IMethodSymbol? Find(Compilation compilation) =>
        compilation.Assembly.GetTypeByMetadataName(Class)?.GetMembers(Name).ElementAtOrDefault(Overload) as IMethodSymbol;
}

/// <summary>A method of this project, one of its callers, and the names of the ports that it is given.</summary>
internal sealed record FunctionUse(string Module, Caller Caller, MethodKey Method, EquatableArray<string> Ports)
{
    public bool IsOfTemplate { get; init; }
}
