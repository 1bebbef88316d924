using Giotto.Generators.Binding;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Giotto.Generators.Analyzers;

/// <summary>The members of .NET that read a clock, are random, or wait. Reading a file or a device is not among them.</summary>
internal static class KnownCalls
{
    private const string Tasks = "System.Threading.Tasks";

    public static Deed? DeedOf(IOperation operation)
    {
        ISymbol? member = operation switch
        {
            IInvocationOperation call => call.TargetMethod,
            IPropertyReferenceOperation use => use.Property,
            IObjectCreationOperation creation => creation.Constructor,
            _ => null,
        };
        if (member?.ContainingType is not { DeclaringSyntaxReferences.IsEmpty: true } type)
        {
            return null;
        }

        var name = member.Name == WellKnownMemberNames.InstanceConstructorName ? $"new {type.Name}()" : $"{type.Name}.{member.Name}";
        return KindOf(type.FullMetadataName(), member, operation) is { } kind ? new Deed(kind, name, operation.Syntax) : null;
    }

    private static DeedKind? KindOf(string type, ISymbol member, IOperation use) =>
        ReadsClock(type, member) ? DeedKind.Clock
        : IsRandom(type, member, use) ? DeedKind.Randomness
        : Waits(type, member, use) && !HasNoTimeout(use) ? DeedKind.Waiting
        : null;

    private static bool ReadsClock(string type, ISymbol member) => (type, member.Name) switch
    {
        ("System.DateTime" or "System.DateTimeOffset", "Now" or "UtcNow" or "Today") => true,
        ("System.Environment", "TickCount" or "TickCount64") => true,
        ("System.TimeProvider", "GetUtcNow" or "GetLocalNow" or "GetTimestamp") => true,
        ("System.Diagnostics.Stopwatch", "GetTimestamp" or "Elapsed" or "ElapsedMilliseconds" or "ElapsedTicks") => true,
        ("System.Diagnostics.Stopwatch" or "System.TimeProvider", "GetElapsedTime") => member is IMethodSymbol { Parameters.Length: 1 },
        _ => false,
    };

    private static bool IsRandom(string type, ISymbol member, IOperation use) => (type, member.Name) switch
    {
        ("System.Random", "Shared") => true,
        ("System.Random", WellKnownMemberNames.InstanceConstructorName) => member is IMethodSymbol { Parameters.IsEmpty: true },
        ("System.Random", _) => use is IInvocationOperation { Instance: IMemberReferenceOperation holder } && IsUnseeded(holder.Member),
        ("System.Guid", "NewGuid" or "CreateVersion7") => true,
        ("System.Security.Cryptography.RandomNumberGenerator", not "Create") => member.IsStatic,
        _ => false,
    };

    private static bool IsUnseeded(ISymbol holder) => holder.DeclaringSyntaxReferences
        .Select(part => part.GetSyntax())
        .Select(syntax => (syntax as VariableDeclaratorSyntax)?.Initializer ?? (syntax as PropertyDeclarationSyntax)?.Initializer)
        .Any(initializer => initializer?.Value
            is BaseObjectCreationExpressionSyntax { ArgumentList.Arguments.Count: 0 }
            or MemberAccessExpressionSyntax { Name.Identifier.ValueText: "Shared" });

    private static bool Waits(string type, ISymbol member, IOperation use) => (type, member.Name) switch
    {
        ("System.Threading.Thread", "Sleep" or "Join") => true,
        ("System.Threading.WaitHandle", "WaitOne" or "WaitAny" or "WaitAll") => true,
        ("System.Threading.SemaphoreSlim" or "System.Threading.ManualResetEventSlim", "Wait") => true,
        ("System.Threading.CountdownEvent" or "System.Threading.Monitor", "Wait") => true,
        ("System.Threading.SpinWait", "SpinUntil") => true,
        ("System.Diagnostics.Process", "WaitForExit") => true,
        ("System.Net.Http.HttpClient", "Send") => true,
        ("System.Console", "ReadLine" or "Read" or "ReadKey") => !FollowsCheckOf("KeyAvailable", use),
        ("System.Collections.Concurrent.BlockingCollection`1", "Take") => !FollowsCheckOf("Count", use),
        ($"{Tasks}.Task", "WaitAll" or "WaitAny") => true,
        ($"{Tasks}.Task", "Wait") or ($"{Tasks}.Task`1" or $"{Tasks}.ValueTask`1", "Result") => IsJustStarted(InstanceOf(use)),
        (_, "GetResult") => type.Contains("Awaiter") && IsJustStarted(InstanceOf(use)),
        _ => false,
    };

    // A task in a variable or a field may well be known to be complete.
    private static bool IsJustStarted(IOperation? task) => task switch
    {
        IInvocationOperation { TargetMethod.Name: "GetAwaiter" or "ConfigureAwait" or "AsTask" } call => IsJustStarted(call.Instance),
        IInvocationOperation call => call.TargetMethod.Name is not ("FromResult" or "Dequeue" or "Peek" or "Pop"),
        _ => false,
    };

    private static IOperation? InstanceOf(IOperation use) =>
        (use as IInvocationOperation)?.Instance ?? (use as IMemberReferenceOperation)?.Instance;

    private static bool FollowsCheckOf(string property, IOperation use) =>
        use.Ancestors().Last().Descendants().OfType<IPropertyReferenceOperation>().Any(check => check.Property.Name == property);

    private static bool HasNoTimeout(IOperation use) => use is IInvocationOperation call && call.Arguments.Any(argument =>
        argument.Value is { ConstantValue.Value: 0 } or IFieldReferenceOperation { Field: { Name: "Zero", ContainingType.Name: "TimeSpan" } });
}
