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
            ValueShape.Struct value when Unreachable(value) is null =>
                [header, "{", "    text.Begin();", .. value.Fields.Select(FieldLine), "    text.End();", "}"],
            _ => [$"{header} => text.Bytes(ref value);"],
        };
        _code.Add(string.Join("\n", lines));
        return name;
    }

    // The field of an automatic property or of a captured parameter is named "<Name>…".
    private static string Label(IFieldSymbol field) => field.Name[0] == '<' ? field.Name[1..field.Name.IndexOf('>')] : field.Name;

    // The framework's reference assemblies put these in place of private fields.
    private static bool IsPlaceholder(IFieldSymbol field) => field.Name.StartsWith("_dummy", StringComparison.Ordinal);

    private bool IsAccessible(ISymbol symbol) => compilation.IsSymbolAccessibleWithin(symbol, compilation.Assembly);

    private IFieldSymbol? Unreachable(ValueShape.Struct value) => value.Fields.FirstOrDefault(field =>
        IsPlaceholder(field) || field.IsFixedSizeBuffer || !IsAccessible(field.Type) || (!IsAccessible(field) && field.ContainingType.IsGenericType));

    private string FieldLine(IFieldSymbol field)
    {
        var access = $"value.{CSharpNames.Escape(field.Name)}";
        if (!IsAccessible(field) || field.Name[0] == '<')
        {
            var accessor = _names.ClaimNumbered($"{field.ContainingType.Name}{CSharpNames.Pascal(Label(field))}");
            _code.Add($"[{Unsafe}Accessor({Unsafe}AccessorKind.Field, Name = {Known.Literal(field.Name)})]\n"
                + $"private static extern ref {field.Type.FullName()} {accessor}(ref {field.ContainingType.FullName()} value);");
            access = $"{accessor}(ref value)";
        }
        else if (field.IsReadOnly)
        {
            access = $"{Unsafe}.AsRef(in {access})";
        }

        var labelled = $"text.Field({Known.Literal(Label(field))})";
        return ValueShape.Of(field.Type) is ValueShape.Scalar scalar
            ? $"    {labelled}.{scalar.Method}(ref {access});"
            : $"    {MethodFor(field.Type)}({labelled}, ref {access});";
    }
}
