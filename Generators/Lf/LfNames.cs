using Giotto.Compiler.Lf.Checking;
using Giotto.Generators.Emitting;

namespace Giotto.Generators.Lf;

/// <summary>The C# names of what LF declares. No LF name begins with an underscore, and ours that do are safe from them.</summary>
internal static class LfNames
{
    public static string TypesClass(string module) => $"{CSharpNames.Flat(module)}Types";

    public static string ActionsClass(string module) => $"{CSharpNames.Flat(module)}Actions";

    /// <summary>The struct of an array or a record, without its class.</summary>
    public static string Struct(LfType type) =>
        type.Name.Contains('.') || type.Name == TypesClass(type.Module) ? $"_{CSharpNames.Flat(type.Name)}" : CSharpNames.Escape(type.Name);

    public static string MessageStruct(Symbol symbol) => $"__{CSharpNames.Flat($"{symbol.Alphabet.Name}.{symbol.Name}")}";

    public static string Of(LfType type) => (type.Kind, type.Size) switch
    {
        (TypeKind.Array or TypeKind.Record, _) => $"{Known.Runtime}.{TypesClass(type.Module)}.{Struct(type)}",
        (TypeKind.Boolean, _) => "bool",
        (TypeKind.Signed, 1) => "sbyte",
        (TypeKind.Signed, 2) => "short",
        (TypeKind.Signed or TypeKind.Alphabet, _) => "int",
        (_, 1) => "byte",
        (_, 2) => "ushort",
        (_, 4) => "uint",
        _ => "long",
    };

    /// <summary>The type of a whole message. That of a signal is never looked at.</summary>
    public static string Of(Symbol symbol) => symbol.Values.Count switch
    {
        0 => "byte",
        1 => Of(symbol.Values[0]),
        _ => $"{Known.Runtime}.{TypesClass(symbol.Alphabet.Module)}.{MessageStruct(symbol)}",
    };

    /// <summary>One of the values in a message.</summary>
    public static string Part(string message, Symbol symbol, int index) => symbol.Values.Count == 1 ? message : $"{message}.Item{index + 1}";

    public static string Of(Variable variable) => variable.Name.Length == 0 ? "_result" : CSharpNames.Escape(variable.Name);

    public static string Declaration(Variable variable) =>
        $"public {(!variable.IsReference ? Of(variable.Type) : variable.Type.IsPort ? "long" : "int")} {Of(variable)};";

    public static List<string> Fields(LfType record)
    {
        var names = new NameTable([Struct(record).TrimStart('@')]);
        return [.. record.Fields.Select(field => names.Claim(CSharpNames.Member(field.Name), field.Name))];
    }

    /// <summary>A member that is generated for a process, such as its <c>Frame</c>. A module's body has the empty name.</summary>
    public static string Member(Process process, string kind) => $"_{kind}_{(process.Depth == 0 ? "" : CSharpNames.Flat(process.Path))}";

    public static string Arguments(Process process) =>
        $"global::{CSharpNames.GeneratedNamespace}.{ActionsClass(process.Module.Name)}.{Member(process, "Arguments")}";
}
