using System.ComponentModel;

namespace Giotto.CompilerServices;

/// <summary>Tells the projects that reference an assembly of a module in it. For generated code only.</summary>
/// <param name="name">The module's full name.</param>
/// <param name="contract">What importers compile against, in base 64.</param>
/// <param name="definition">Its <see cref="ModuleDefinition"/>.</param>
/// <param name="opaqueTypes">The C# types of the opaque types that it declares, in the contract's order.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
public sealed class ModuleAttribute(string name, string contract, Type definition, params Type[] opaqueTypes) : Attribute
{
    /// <summary>The module's full name.</summary>
    public string Name { get; } = name;

    /// <summary>What importers compile against, in base 64.</summary>
    public string Contract { get; } = contract;

    /// <summary>Its <see cref="ModuleDefinition"/>.</summary>
    public Type Definition { get; } = definition;

    /// <summary>The C# types of the opaque types that it declares, in the contract's order.</summary>
    public IReadOnlyList<Type> OpaqueTypes { get; } = opaqueTypes;
}
