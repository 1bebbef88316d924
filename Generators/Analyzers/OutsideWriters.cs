using Giotto.Generators.Binding;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Giotto.Generators.Analyzers;

/// <summary>Finds the code that is no function of a timing file, and may change a field while a program runs.</summary>
internal sealed class OutsideWriters(
    SourceIndex code, CallGraph calls, IEnumerable<IMethodSymbol> functions, IEnumerable<FieldAccess> inside)
{
    private readonly HashSet<SyntaxNode> _inside = [.. inside.Select(access => access.Place)];
    private readonly HashSet<ISymbol> _functions = new(functions, SymbolEqualityComparer.Default);
    private readonly Dictionary<ISymbol, List<Write>> _writes = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ISymbol, bool> _runsAnyTime = new(SymbolEqualityComparer.Default);

    /// <summary>Its name for a message, or null if there is none.</summary>
    public string? WriterOf(FieldAccess read) =>
        WritesOf(read.Field).Find(write => write.Writer is not null && write.Access.Overlaps(read))?.Writer;

    /// <summary>Whether nothing in this project gives the field a value, though other projects can.</summary>
    public bool IsLeftToOthers(ISymbol field)
    {
        var isOpen = field is IFieldSymbol { IsReadOnly: false, DeclaredAccessibility: Accessibility.Public or Accessibility.Internal }
            or IPropertySymbol { SetMethod: { IsInitOnly: false, DeclaredAccessibility: Accessibility.Public or Accessibility.Internal } };
        var isSetting = field is not IFieldSymbol { IsVolatile: true } && field.DeclaringSyntaxReferences
            .Any(part => part.GetSyntax() is VariableDeclaratorSyntax { Initializer: not null }
                or PropertyDeclarationSyntax { Initializer: not null });
        return isOpen && !isSetting && WritesOf(field).Count == 0 && !inside.Any(access => access.IsWrite && access.Field.IsSameAs(field));
    }

    private static bool IsStartOrEnd(IMethodSymbol method) => method
        is { MethodKind: MethodKind.Constructor or MethodKind.StaticConstructor or MethodKind.Destructor }
        or { IsInitOnly: true }
        or { IsStatic: true, Name: "Main" or WellKnownMemberNames.TopLevelStatementsEntryPointMethodName }
        || method.Name.Split('.')[^1] is "Dispose" or "DisposeAsync" or "MakeSafe";

    private static bool IsInCallback(IOperation operation) =>
        operation.Ancestors().Any(outer => outer is IAnonymousFunctionOperation && !Delegates.IsCalledHere(outer));

    private static bool IsInObjectInitializer(IOperation operation) =>
        operation is IMemberReferenceOperation { Instance: IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ImplicitReceiver } };

    private List<Write> WritesOf(ISymbol field)
    {
        if (!_writes.TryGetValue(field, out var writes))
        {
            writes =
            [
                .. from mention in code.Mentions(field)
                   where !_inside.Contains(mention)
                   let operation = code.OperationOf(mention)
                   let found = operation is null ? null : FieldAccess.Of(operation)
                   where found is not null && found.Field.IsSameAs(field)
                   let access = calls.WithEffectOfCall(found)
                   where access.IsWrite
                   select new Write(access, RunsAnyTime(operation) ? Describe(operation) : null),
            ];
            _writes[field] = writes;
        }

        return writes;
    }

    private string Describe(IOperation operation)
    {
        var member = MemberAround(operation);
        var name = member switch
        {
            IMethodSymbol { MethodKind: MethodKind.Constructor or MethodKind.StaticConstructor } => "the constructor",
            IMethodSymbol { Name: WellKnownMemberNames.TopLevelStatementsEntryPointMethodName } => "the main program",
            _ => $"'{member?.ContainingType?.Name}.{((member as IMethodSymbol)?.AssociatedSymbol ?? member)?.Name}'",
        };
        return IsInCallback(operation) ? $"a callback in {name}" : name;
    }

    private ISymbol? MemberAround(IOperation operation)
    {
        var symbol = code.EnclosingSymbol(operation.Syntax);
        while (symbol is IMethodSymbol { MethodKind: MethodKind.AnonymousFunction })
        {
            symbol = symbol.ContainingSymbol;
        }

        return symbol;
    }

    private bool RunsAnyTime(IOperation operation) =>
        !IsInObjectInitializer(operation)
        && (IsInCallback(operation) || (MemberAround(operation) is IMethodSymbol method && RunsAnyTime(method)));

    private bool RunsAnyTime(IMethodSymbol method)
    {
        if (IsStartOrEnd(method) || _functions.Contains(method))
        {
            return false;
        }

        if (!_runsAnyTime.TryGetValue(method, out var answer))
        {
            // A method that calls itself must not be asked about again.
            _runsAnyTime[method] = false;
            answer = HasLateCaller(method);
            _runsAnyTime[method] = answer;
        }

        return answer;
    }

    private bool HasLateCaller(IMethodSymbol method)
    {
        var member = method.AssociatedSymbol ?? method;
        var uses = code.Mentions(member).Where(mention => member.IsSameAs(code.SymbolOf(mention)))
            .Select(mention => code.OperationOf(mention.Parent is InvocationExpressionSyntax call ? call : mention))
            .OfType<IOperation>()
            .Where(use => method.MethodKind != MethodKind.PropertySet || FieldAccess.IsAssigned(use))
            .ToList();

        // A method that this project never calls is there for others. Such a property is more likely a setting.
        return uses.Count == 0
            ? method is { MethodKind: MethodKind.Ordinary, DeclaredAccessibility: not Accessibility.Private }
                or { MethodKind: MethodKind.ExplicitInterfaceImplementation }
            : uses.Exists(use => (use is IMethodReferenceOperation && !Delegates.IsCalledHere(use)) || RunsAnyTime(use));
    }

    /// <summary><paramref name="Writer"/> is null if the write comes before the run or after it.</summary>
    private sealed record Write(FieldAccess Access, string? Writer);
}
