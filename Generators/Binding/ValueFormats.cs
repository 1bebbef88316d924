using Giotto.Diagnostics;
using Giotto.ECode;
using Giotto.Generators.Emitting;
using Microsoft.CodeAnalysis;

namespace Giotto.Generators.Binding;

/// <summary>Checks that opaque types are plain values, and writes for each a method that shows its fields to a trace.</summary>
internal sealed class ValueFormats(Compilation compilation)
{
    public const string ClassName = "Formats";

    // A generic struct can contain ever larger instances of itself.
    private const int DeepestNesting = 64;
    private const string Unsafe = "global::System.Runtime.CompilerServices.Unsafe";

    private readonly Dictionary<ITypeSymbol, string> _methods = new(SymbolEqualityComparer.Default);
    private readonly NameTable _names = new([ClassName]);
    private readonly List<string> _code = [];
    private readonly ValueSize _sizes = new();
    private readonly List<ITypeSymbol> _takenApart = [];

    /// <summary>The members of the class <see cref="ClassName"/>.</summary>
    public EquatableArray<string> Members => _code.ToEquatable();

    public static void Emit(CodeWriter code, IReadOnlyList<string> members)
    {
        if (members.Count > 0)
        {
            code.Block($"private static class {ClassName}", () =>
            {
                foreach (var member in members)
                {
                    code.Line(member);
                    code.Gap();
                }
            });
        }
    }

    public Problem? Check(string name, ITypeSymbol type)
    {
        var visited = new HashSet<ITypeSymbol>(SymbolEqualityComparer.Default);
        Problem? Visit(ITypeSymbol part, string path, int depth) => !visited.Add(part) || part.TypeKind == TypeKind.Error ? null : ValueShape.Of(part) switch
        {
            _ when depth > DeepestNesting => BindingErrors.TypeLeaks(name, $"'{type.Name}' is nested without end"),
            ValueShape.Shared =>
                BindingErrors.TypeLeaks(name, depth == 0 ? $"'{path}' is not a plain struct" : $"'{path}' has the type {part.ToDisplayString()}"),
            ValueShape.Struct value when value.Fields.Any(IsHiddenReference) =>
                BindingErrors.TypeLeaks(name, $"'{path}' has hidden fields that hold references"),
            ValueShape.Wrapper wrapper => Visit(wrapper.Item, path, depth + 1),
            ValueShape.InlineArray array => Visit(array.Item, path, depth + 1),
            ValueShape.Struct value => value.Fields.Where(field => !field.IsFixedSizeBuffer)
                .Select(field => Visit(field.Type, IsPlaceholder(field) ? path : $"{path}.{Label(field)}", depth + 1))
                .FirstOrDefault(problem => problem is not null)
                ?? (!part.IsUnmanagedType && Unreachable(value) is { } field ? BindingErrors.TypeHidden(name, $"{path}.{Label(field)}") : null),
            _ => null,
        };

        return !IsAccessible(type) ? BindingErrors.TypeHidden(name, type.ToDisplayString())
            : Visit(type, type.Name, 0) is { } problem ? problem
            : _sizes.Of(type) > ValueSize.Limit ? TypeErrors.TooLarge(name, _sizes.Of(type), ValueSize.Limit)
            : null;
    }

    /// <summary>The least bytes of a type, or 0 if no port could have it.</summary>
    public long SizeOf(ITypeSymbol type) => Check(type.Name, type) is null ? _sizes.Of(type) : 0;

    /// <summary>Binds a type that passed <see cref="Check"/>.</summary>
    public BoundType Bind(PortType type, ITypeSymbol symbol) =>
        new(type, symbol.FullName(), symbol.IsVisibleToAll(), MethodFor(symbol))
        {
            IsLarge = _sizes.Of(symbol) > ValueSize.LargestOnStack,
        };

    private string MethodFor(ITypeSymbol type)
    {
        if (_methods.TryGetValue(type, out var name))
        {
            return name;
        }

        _methods[type] = name = _names.ClaimNumbered($"Format{type.Name}");
        var header = $"public static void {name}({Known.Services}.ValueText text, ref {type.FullName()} value)";
        string[] lines = ValueShape.Of(type) switch
        {
            ValueShape.Scalar scalar => [$"{header} => text.{scalar.Method}(ref value);"],
            ValueShape.Wrapper wrapper => [$"{header} => text.{wrapper.Method}(ref value, {MethodFor(wrapper.Item)});"],
            ValueShape.InlineArray array =>
                [$"{header} => text.Items<{type.FullName()}, {array.Item.FullName()}>(ref value, {array.Length}, {MethodFor(array.Item)});"],
            ValueShape.Struct value => StructMethod(header, value),
            _ => [$"{header} => text.Bytes(ref value);"],
        };
        _code.Add(string.Join("\n", lines));
        return name;
    }

    // The field of an automatic property or of a captured parameter is named "<Name>…".
    private static string Label(IFieldSymbol field) => field.Name[0] == '<' ? field.Name[1..field.Name.IndexOf('>')] : field.Name;

    // The framework's reference assemblies put these in place of private fields.
    private static bool IsPlaceholder(IFieldSymbol field) => field.Name.StartsWith("_dummy", StringComparison.Ordinal);

    private static bool IsHiddenReference(IFieldSymbol field) => IsPlaceholder(field) && field.Type.IsReferenceType;

    private bool IsAccessible(ISymbol symbol) => compilation.IsSymbolAccessibleWithin(symbol, compilation.Assembly);

    private bool IsPrivateAndGeneric(IFieldSymbol field) =>
        field.ContainingType.IsGenericType && !IsAccessible(field);

    private IFieldSymbol? Unreachable(ValueShape.Struct value) => value.Fields.FirstOrDefault(field =>
        IsPlaceholder(field)
        || field.IsFixedSizeBuffer
        || !IsAccessible(field.Type)
        || (IsPrivateAndGeneric(field) && !FieldAccessors.CanReachGeneric(field.ContainingType, compilation)));

    private string[] StructMethod(string header, ValueShape.Struct value)
    {
        // A reference assembly may leave out all fields of a struct, without a placeholder.
        var mayBeStripped = value.Fields.Count == 0 && !value.Type.Locations.Any(location => location.IsInSource);
        var isHidden = mayBeStripped || Unreachable(value) is not null;
        var arguments = isHidden ? ArgumentsLine((INamedTypeSymbol)value.Type) : null;
        if (isHidden && !mayBeStripped && arguments is null)
        {
            return [$"{header} => text.Bytes(ref value);"];
        }

        var hadOtherForm = isHidden || (value.Type.IsUnmanagedType && value.Fields.Any(IsPrivateAndGeneric));
        var firstForm = $"    if (text.FirstForm(ref value, showsFields: {Known.Literal(!mayBeStripped)})) return;";
        string[] readable = isHidden
            ? [arguments ?? "    text.Bytes(ref value);"]
            : ["    text.Begin();", .. value.Fields.Select(FieldLine), "    text.End();"];
        return [header, "{", .. hadOtherForm ? [firstForm] : Array.Empty<string>(), .. readable, "}"];
    }

    // A constructor may take a struct that holds the constructed one, whose text would then have no end.
    private bool LeadsBack(ITypeSymbol type) =>
        _takenApart.Exists(type.OriginalDefinition.IsSameAs) || ValueShape.Of(type).Parts.Any(LeadsBack);

    // Null if no constructor will do.
    private string? ArgumentsLine(INamedTypeSymbol type)
    {
        var parts = _sizes.Of(type) > ValueSize.LargestOnStack ? [] : ConstructorParts.Of(type);
        bool IsUsable(ConstructorParts.Part part) => Check(part.Name, part.Type) is null && !LeadsBack(part.Type);

        _takenApart.Add(type.OriginalDefinition);
        var line = parts.Count > 0 && parts.TrueForAll(IsUsable) ? ArgumentsLine(type, parts) : null;
        _takenApart.RemoveAt(_takenApart.Count - 1);
        return line;
    }

    private string ArgumentsLine(INamedTypeSymbol type, List<ConstructorParts.Part> parts)
    {
        var holder = _names.ClaimNumbered($"{type.Name}Arguments");
        var format = _names.ClaimNumbered($"Format{holder}");
        var fields = parts.Select((part, index) => $"public {part.Type.FullName()} Item{index};");
        var lines = parts.Select((part, index) => ItemLine(part.Name, part.Type, $"value.Item{index}")).ToList();
        var header = $"private static void {format}({Known.Services}.ValueText text, ref {holder} value)";
        _code.Add($"private struct {holder} {{ {string.Join(" ", fields)} }}");
        _code.Add(string.Join("\n", [header, "{", "    text.Begin();", .. lines, "    text.End();", "}"]));

        var taken = parts.Select((part, index) => $"Item{index} = whole.{CSharpNames.Escape(part.Name)}");
        var given = parts.Select((_, index) => $"parts.Item{index}");
        return $"    text.Arguments<{type.FullName()}, {holder}>(\n"
            + "        ref value,\n"
            + $"        static whole => new() {{ {string.Join(", ", taken)} }},\n"
            + $"        static parts => new({string.Join(", ", given)}),\n"
            + $"        {format});";
    }

    private string FieldLine(IFieldSymbol field)
    {
        var access = $"value.{CSharpNames.Escape(field.Name)}";
        if (!IsAccessible(field) || field.Name[0] == '<')
        {
            var name = _names.ClaimNumbered($"{field.ContainingType.Name}{CSharpNames.Pascal(Label(field))}");
            var accessor = FieldAccessors.For(field, name);
            _code.Add(accessor.Declaration);
            access = $"{accessor.Method}(ref value)";
        }
        else if (field.IsReadOnly)
        {
            access = $"{Unsafe}.AsRef(in {access})";
        }

        return ItemLine(Label(field), field.Type, access);
    }

    private string ItemLine(string label, ITypeSymbol type, string access)
    {
        var labelled = $"text.Field({Known.Literal(label)})";
        return ValueShape.Of(type) is ValueShape.Scalar scalar
            ? $"    {labelled}.{scalar.Method}(ref {access});"
            : $"    {MethodFor(type)}({labelled}, ref {access});";
    }
}
