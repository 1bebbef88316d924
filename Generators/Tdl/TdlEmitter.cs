using Giotto.Compiler.Tdl;
using Giotto.ECode;
using Giotto.Generators.Binding;
using Giotto.Generators.Emitting;
using static Giotto.Generators.Emitting.Known;

namespace Giotto.Generators.Tdl;

/// <summary>Writes a TDL module's file: its class's constants, modes, ports and glue, and its definition.</summary>
internal static class TdlEmitter
{
    public static string Emit(BoundModule module)
    {
        var (code, name) = (new CodeWriter($"By Giotto.Sdk, from the TDL module {module.Code.Name}."), module.Code.Name);
        if (module.Class is not { } shape)
        {
            // The build fails, but the modules that import this one should add no errors of their own.
            Definition(code, module, "throw null", view: null);
            return code.ToString();
        }

        var names = new NameTable([shape.Name, .. shape.Members]);
        var modes = names.Claim("Mode");
        ModuleEmitter.Attribute(code, name, $"{CSharpNames.Definition(name)}.Contract", module.Code.OwnOpaqueTypes().Select(module.TypeName));
        var glue = ModuleEmitter.Class(code, shape, name, names, nested =>
        {
            Constants(code, module, names);
            Modes(code, module.Code, modes);
            PortsEmitter.Emit(code, module, nested.Ports, $"{shape.FullName}.{modes}");
            new GlueEmitter(code, module, shape, nested.Glue).Emit();
        });
        Definition(code, module, $"new {glue}(link)", module.Code.IsTemplate ? ViewMethod(shape) : null);
        return code.ToString();
    }

    /// <summary>A constant as a C# expression of exactly this type.</summary>
    public static string TypedValue(ConstValue value, ValueKind kind, string typeName) => value switch
    {
        MemberValue member => $"{typeName}.{CSharpNames.Escape(member.Member)}",
        StringValue text => kind == ValueKind.Char ? Literal(text.Value[0]) : Literal(text.Value),
        _ => kind == value.NaturalType().Kind ? value.ToString() : $"({typeName})({value})",
    };

    private static string ViewMethod(ClassShape shape)
    {
        var ports = $"{shape.FullName}.{ModuleEmitter.PortsClassOf(shape)}";
        var header = $"static {ports} {BoundImport.ViewMethod}({Services}.PortAccess access)";
        return $"{(shape.IsPublic ? "public" : "internal")} {header} => new {ports}(access);";
    }

    private static void Constants(CodeWriter code, BoundModule module, NameTable names)
    {
        foreach (var (name, isPublic, value) in module.Code.Constants)
        {
            var type = value.NaturalType();
            var access = isPublic && module.Opaque(type)?.IsPublic != false ? "public" : "internal";
            var member = names.Claim(CSharpNames.Member(name), name);
            code.Summary($"The constant <c>{name}</c>.{(type.Kind == ValueKind.Int ? " A time is in microseconds." : "")}");
            code.Line($"{access} const {module.TypeName(type)} {member} = {module.Literal(value, type)};");
        }
    }

    private static void Modes(CodeWriter code, ECodeModule module, string enumName)
    {
        if (module.Modes.Count == 0)
        {
            return;
        }

        var names = new NameTable(["value__"]);
        code.Summary($"The modes of <c>{module.Name}</c>.");
        code.Block($"public enum {enumName}", () =>
        {
            foreach (var mode in module.Modes.Where(mode => !mode.IsStub))
            {
                var period = mode.Period == 0 ? "" : $", with a period of {Text.Wording.Time(mode.Period)}";
                code.Summary($"The mode <c>{mode.Name}</c>{period}.");
                code.Line($"{names.Claim(CSharpNames.Member(mode.Name), mode.Name)},");
            }
        });
    }

    private static void Definition(CodeWriter code, BoundModule module, string createGlue, string? view) =>
        ModuleEmitter.Definition(code, module.Code.Name, "TdlDefinition", name =>
    {
        code.Line($"internal const string Contract = \"{TdlContract.Encode(module.Code)}\";");
        code.Gap();
        var checksum = Literal(Fnv.Checksum(module.Source.Bytes));
        code.Line($"public {name}() : base({Literal(module.Code.Name)}, key: {Literal(module.Code.Key)}, checksum: {checksum}) {{ }}");
        var imports = string.Concat(module.Imports.Select(import => $"new {import.Definition}(), "));
        code.Method($"protected override {Runtime}.ModuleDefinition[] CreateImports()", [$"new {Runtime}.ModuleDefinition[] {{ {imports}}};"]);
        code.Method($"protected override {Services}.TdlGlue CreateGlue({Services}.TdlLinker link)", [$"{createGlue};"]);
        code.Lines(view is null ? [] : [view]);
    });
}
