using Giotto.Generators.Binding;
using static Giotto.Generators.Emitting.Known;

namespace Giotto.Generators.Emitting;

/// <summary>The names of the classes within a module's class: its view of a run, and its glue.</summary>
internal sealed record NestedClasses(string Ports, string Glue);

/// <summary>The parts of a module's generated code that are the same in every language.</summary>
internal static class ModuleEmitter
{
    /// <summary>Declares one more part of the module's class, whose <paramref name="members"/> include the two classes that they are told of.</summary>
    /// <returns>The full name of the glue's class.</returns>
    public static string Class(CodeWriter code, ClassShape shape, string module, NameTable names, Action<NestedClasses> members)
    {
        var nested = new NestedClasses(names.Claim("Ports"), names.Claim("GiottoGlue"));
        code.Namespace(shape.Namespace, () =>
            code.Block($"{shape.Keywords} {CSharpNames.Escape(shape.Name)}{(shape.IsStatic ? "" : $" : {Runtime}.IModule")}", () =>
            {
                if (!shape.IsStatic)
                {
                    code.Line($"static {Runtime}.ModuleDefinition {Runtime}.IModule.Definition => new {CSharpNames.Definition(module)}();");
                }

                members(nested);
            }));
        ViewExtension(code, shape, module, nested.Ports);
        return $"{shape.FullName}.{nested.Glue}";
    }

    /// <summary>The name that <see cref="Class"/> gives to the view of a module's ports.</summary>
    public static string PortsClassOf(ClassShape shape) => new NameTable([shape.Name, .. shape.Members]).Claim("Ports");

    /// <summary>A class whose members reach ports through the field <c>_access</c>.</summary>
    public static void View(CodeWriter code, string name, Action<NameTable> members) => code.Block($"public sealed class {name}", () =>
    {
        code.Line($"private readonly {Services}.PortAccess _access;");
        code.Method($"internal {name}({Services}.PortAccess access)", ["_access = access;"]);
        members(new NameTable([name, "_access"]));
    });

    /// <summary>A view's property for a port. It is as visible as an <paramref name="opaque"/> type is.</summary>
    public static void Port(
        CodeWriter code, string name, string type, BoundType? opaque, int id, bool isSensor, string setter = "_access")
    {
        var access = opaque?.IsPublic == false ? "internal" : "public";
        var size = opaque?.IsLarge == true ? "Large" : "";
        var read = $"_access.Get{size}<{type}>({id})";
        code.Line(isSensor ? $"{access} {type} {name} {{ get => {read}; set => {setter}.Set{size}({id}, value); }}"
            : opaque?.IsLarge == true ? $"{access} ref readonly {type} {name} => ref {read};"
            : $"{access} {type} {name} => {read};");
    }

    /// <summary>A property with a setter passes its value on the stack, so a large sensor also has methods.</summary>
    public static void LargeSensor(CodeWriter code, NameTable names, string port, BoundType type, int id)
    {
        var access = type.IsPublic ? "public" : "internal";
        var getter = names.Claim($"Get{CSharpNames.Pascal(port)}");
        code.Summary($"Reads the sensor <c>{port}</c> with no copy on the stack.");
        code.Line($"{access} ref readonly {type.Name} {getter}() => ref _access.GetLarge<{type.Name}>({id});");
        LargeSetter(code, names, port, type, id, "_access");
    }

    public static void LargeSetter(CodeWriter code, NameTable names, string port, BoundType type, int id, string target)
    {
        var access = type.IsPublic ? "public" : "internal";
        var setter = names.Claim($"Set{CSharpNames.Pascal(port)}");
        code.Summary($"Sets <c>{port}</c> with no copy on the stack.");
        code.Line($"{access} void {setter}(in {type.Name} value) => {target}.SetLarge({id}, in value);");
    }

    /// <summary>Tells referencing projects of the module. <paramref name="contract"/> is a constant expression.</summary>
    public static void Attribute(CodeWriter code, string module, string contract, IEnumerable<string> types)
    {
        var typeArguments = string.Join(", ", types.Prepend(CSharpNames.Definition(module)).Select(type => $"typeof({type})"));
        code.Line($"[assembly: {Services}.Module({Literal(module)}, {contract}, {typeArguments})]");
    }

    public static void Definition(CodeWriter code, string module, string baseClass, Action<string> members) =>
        code.Namespace(CSharpNames.GeneratedNamespace, () =>
    {
        var name = $"{CSharpNames.Flat(module)}Definition";
        code.Line(Hidden);
        code.Block($"public sealed class {name} : {Services}.{baseClass}", () => members(name));
    });

    /// <summary>The definition of a program that stands alone. <paramref name="language"/> begins the names of its base class and its linker.</summary>
    public static void KeyedDefinition(CodeWriter code, string module, string language, int key, string createGlue) =>
        Definition(code, module, $"{language}Definition", definition =>
        {
            code.Line($"public {definition}() : base({Literal(module)}, key: {Literal(key)}) {{ }}");
            code.Method($"protected override void CreateGlue({Services}.{language}Linker link)", [$"{createGlue};"]);
        });

    /// <summary>The class whose method <c>Link</c> gets the instance of the module's class, and then runs these statements.</summary>
    public static void Glue(CodeWriter code, ClassShape shape, string name, string language, IEnumerable<string> links, Action? members = null)
    {
        code.Gap();
        code.Line(Hidden);
        code.Block($"internal static class {name}", () =>
        {
            code.Block($"internal static void Link({Services}.{language}Linker link)", () =>
                code.Lines(shape.IsStatic ? links : links.Prepend($"var {FunctionBinder.Instance} = link.Functions(CreateFunctions);")));
            if (!shape.IsStatic)
            {
                Factory(code, shape);
            }

            members?.Invoke();
        });
    }

    public static void Factory(CodeWriter code, ClassShape shape) =>
        code.Method($"private static {shape.FullName}? CreateFunctions({Services}.Linker link)", shape.Constructors);

    // The method Ports and the property Module of simulations, snapshots and feeds.
    private static void ViewExtension(CodeWriter code, ClassShape shape, string module, string portsClass)
    {
        if (shape.IsStatic)
        {
            return;
        }

        var view = $"{Runtime}.ModuleView<{shape.FullName}> view";
        var ports = $"{shape.FullName}.{portsClass}";
        var summary = $"The ports of module <c>{module}</c>.";
        code.Namespace("Giotto", () =>
        {
            code.Line(Hidden);
            code.Block($"{(shape.IsPublic ? "public" : "internal")} static class {CSharpNames.Flat(module)}ModuleView", () =>
            {
                code.Summary(summary);
                code.Line($"public static {ports} Ports(this {view}) => view.Access.View(static access => new {ports}(access));");
                if (shape.HasExtensionSyntax)
                {
                    code.Gap();
                    code.Block($"extension({view})", () =>
                    {
                        code.Summary(summary);
                        code.Line($"public {ports} Module => Ports(view);");
                    });
                }
            });
        });
    }
}
