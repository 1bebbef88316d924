using System.Text.RegularExpressions;
using Giotto.Compiler.Lf;
using Giotto.Compiler.Lf.Checking;
using Giotto.Generators.Binding;
using Giotto.Generators.Emitting;
using static Giotto.Generators.Emitting.Known;

namespace Giotto.Generators.Lf;

/// <summary>Writes an LF module's file: its types, its actions with their tables, its definition, and in a project its class.</summary>
internal sealed class LfEmitter(CodeWriter code, LfModule module)
{
    private const int LongestText = 80;

    // In one frame. The checker goes through them whenever time passes.
    private const int MostTimes = 1_024;

    private readonly SiteTable _sites = new();
    private readonly Dictionary<object, string> _shapes = [];

    /// <param name="module">What to write.</param>
    /// <param name="linePath">How the code names its source.</param>
    /// <param name="shape">Its class, or null where the tool runs it or the class is unusable.</param>
    public static string Emit(LfModule module, string linePath, ClassShape? shape)
    {
        var code = new CodeWriter($"By Giotto.Sdk, from the LF module {module.Name}.") { SourcePath = linePath };
        code.Line($"using static {Services}.LfOperations;");
        code.Gap();
        var createGlue = shape is null ? "_ = link" : HostEndsEmitter.Emit(code, module, shape, Literal(LfCompiler.Contract(module)));
        var emitter = new LfEmitter(code, module);
        emitter.EmitTypes();
        code.Namespace(CSharpNames.GeneratedNamespace, emitter.EmitActions);
        ModuleEmitter.Definition(code, module.Name, "LfDefinition", definition =>
        {
            code.Line($"public {definition}() : base({Literal(module.Name)}) {{ }}");
            code.Method($"protected override {Services}.LfModuleCode CreateCode()", [$"{LfNames.ActionsClass(module.Name)}._Describe();"]);
            code.Method($"protected override void CreateGlue({Services}.LfLinker link)", [$"{createGlue};"]);
        });
        return code.ToString();
    }

    private void EmitTypes() => code.Namespace("Giotto", () =>
    {
        code.Summary($"The arrays and records of the LF module <c>{module.Name}</c>. A CHAR and a set are unsigned integers.");
        code.Block($"public static class {LfNames.TypesClass(module.Name)}", () =>
        {
            foreach (var type in module.Types.Where(type => type.IsStructured))
            {
                code.Summary($"The type <c>{type.Name}</c>.");
                if (type.Kind == TypeKind.Array)
                {
                    code.Line($"[global::System.Runtime.CompilerServices.InlineArray({type.Length})]");
                    code.Block($"public struct {LfNames.Struct(type)}", () => code.Line($"private {LfNames.Of(type.Element!)} _element;"));
                }
                else
                {
                    var fields = type.Fields.Zip(LfNames.Fields(type), (field, name) => $"public {LfNames.Of(field.Type)} {name};");
                    ProcessWriter.Struct(code, $"public struct {LfNames.Struct(type)}", fields);
                }
            }

            foreach (var symbol in module.Types.SelectMany(type => type.Symbols).Where(symbol => symbol.Values.Count > 1))
            {
                var fields = symbol.Values.Select((type, index) => $"public {LfNames.Of(type)} Item{index + 1};");
                code.Gap();
                ProcessWriter.Struct(code, $"{Hidden}\npublic struct {LfNames.MessageStruct(symbol)}", fields);
            }
        });
    });

    private void EmitActions()
    {
        var processes = module.Processes.ConvertAll(process => new ProcessWriter(process, _sites));
        code.Line(Hidden);
        code.Block($"public static class {LfNames.ActionsClass(module.Name)}", () =>
        {
            processes.ForEach(process => process.WriteTo(code));
            code.Block($"internal static {Services}.LfModuleCode _Describe()", () => Describe(processes));
        });
    }

    private void Describe(List<ProcessWriter> processes)
    {
        code.Line($"var code = new {Services}.LfModuleCode({Literal(module.File.Name)}, {Literal(module.Key)}, {module.BuiltinChannels}, "
            + $"isLibrary: {Literal(module.IsLibrary)});");
        foreach (var import in module.Imports)
        {
            var ports = module.ForeignPorts.Where(port => port.Owner.Module == import).Select(port => $", {port.Offset}");
            code.Line($"code.Import(new {CSharpNames.Definition(import.Name)}(), {Literal(import.Key)}{string.Concat(ports)});");
        }

        code.Lines(processes.Select(process => process.Registration));
        foreach (var port in module.HostPorts)
        {
            code.Line($"code.Export({Literal(port.Name)}, {port.Offset}, {string.Join(", ", port.Type.Symbols.Select(Declare))});");
        }

        code.Lines(module.Ranges.Select(range => $"code.Range({Literal(range)});"));
        _sites.Layouts.ForEach(type => code.Line($"code.Layout({Declare(type)});"));
        DescribeClockUse(processes);
        foreach (var (span, symbol, isIdle) in _sites.All)
        {
            var (line, column) = module.File.Locate(span.Start);
            var text = Regex.Replace(module.File.TextOf(span with { End = Math.Min(span.End, span.Start + (4 * LongestText)) }), @"\s+", " ");
            text = Literal(text.Length > LongestText ? $"{text[..LongestText]}..." : text);
            code.Line($"code.Site({line}, {column}, {text}{(symbol is null ? "" : $", {Declare(symbol)}")}{(isIdle ? ", isIdle: true" : "")});");
        }

        code.Line("return code;");
    }

    private void DescribeClockUse(List<ProcessWriter> processes)
    {
        var times = processes.ConvertAll(process => process.Frame.Times.Take(MostTimes + 1).ToList());
        if (module.ClockUse is null && times.TrueForAll(frame => frame.Count == 0))
        {
            return;
        }

        var isGuessable = module.ClockUse?.IsGuessable != false;
        var isRelative = module.ClockUse?.IsRelative != false && times.TrueForAll(frame => frame.Count <= MostTimes);
        var frames = string.Join(", ", times.Select(frame => $"[{string.Join(", ", frame)}]"));
        code.Line($"code.Clock(isGuessable: {Literal(isGuessable)}, times: {(isRelative ? $"[{frames}]" : "null")});");
    }

    private string Declare(Symbol symbol) =>
        Declare(symbol, () => $"LfSymbol({string.Join(", ", symbol.Values.Select(Declare).Prepend(Literal(symbol.Name)))})");

    private string Declare(LfType type) => Declare(type, () => "LfShape(" + type.Kind switch
    {
        TypeKind.Array => $"{type.Length}, {Declare(type.Element!)}",
        TypeKind.Record => string.Join(", ", type.Fields.Select(field => $"({Literal(field.Name)}, {Declare(field.Type)})")),
        _ => $"{Literal(type.Name[0])}, {type.Size}",
    } + ")");

    // Returns the name of a local that holds the description.
    private string Declare(object described, Func<string> creation)
    {
        if (!_shapes.TryGetValue(described, out var name))
        {
            var value = creation();
            code.Line($"var {_shapes[described] = name = $"s{_shapes.Count}"} = new {Services}.{value};");
        }

        return name;
    }
}
