using Giotto.Compiler;
using Giotto.Compiler.Easm;
using Giotto.Compiler.Lf;
using Giotto.Compiler.Lf.Syntax;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl;
using Giotto.Compiler.XGiotto;
using Giotto.Generators.Binding;
using Giotto.Generators.Easm;
using Giotto.Generators.Emitting;
using Giotto.Generators.Lf;
using Giotto.Generators.Tdl;
using Giotto.Generators.XGiotto;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace Giotto.Generators;

/// <summary>
/// Binds the functions of timing files to C# and emits their glue. It reports binding errors and likely
/// mistakes: the errors of the languages are the build task's.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class GiottoGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var references = context.CompilationProvider.Select((compilation, _) => ModuleReference.In(compilation));

        // Compiling depends on no C#, so an edit there starts at binding, and emits only what then differs.
        var tdl = Together(
            context.Parsed(".tdl", TdlCompiler.Parse),
            references,
            (files, others) => TdlCompiler.Compile(files, TdlReferences.Decode(others)).Modules);
        var lf = Together(context.Parsed(".lf", ModuleGrammar.Parse), references, (files, others) => LfCompiler.Compile(files, LfSources(others)).Modules);
        var xg = Apart(context.Parsed(".xg", file => XgCompiler.Translate(file).Program), program => program.Code.Name);
        var easm = Apart(context.Parsed(".easm", file => EasmCompiler.Compile(file, verifies: false).Machine), machine => machine.Code.Name);

        var others = Concat(
            Names(xg, program => program.Code.Name),
            Names(easm, machine => machine.Code.Name),
            Names(lf, module => module.Name));
        var names = Concat(Names(tdl, module => module.Code.Name), others);
        var project = context.AnalyzerConfigOptionsProvider
            .Select((options, _) => options.GlobalOptions.TryGetValue("build_property.RootNamespace", out var name) ? name : "")
            .Combine(context.CompilationProvider).Combine(names.Combine(references))
            .Select((input, _) => new Project(input.Left.Right, input.Left.Left, input.Right.Left, input.Right.Right));

        var boundTdl = tdl.Combine(project)
            .SelectMany((input, _) => input.Left.Select(new TdlBinder(input.Right, input.Left).Bind));
        Output(context, boundTdl);
        OutputSharedTasks(context, boundTdl);
        context.RegisterSourceOutput(
            tdl.SelectMany((all, _) => all.SelectMany(module => module.Warnings)),
            (output, warning) => output.ReportDiagnostic(Convert(warning)));
        Output(context, Bind(xg, project, XgBinder.Bind));
        Output(context, Bind(easm, project, EasmBinder.Bind));
        Output(context, Bind(lf, project, BoundLfModule.Of));

        // A template runs only as an instance.
        var modules = tdl.Select((all, _) => all.Where(module => !module.Code.IsTemplate).ToEquatable());
        var referenced = references.Select((all, _) => all.Where(reference => !reference.IsTemplate()).ToEquatable());
        OutputApp(context, Concat(Names(modules, module => module.Code.Name), others), referenced);
    }

    // For a language whose modules import each other.
    private static IncrementalValueProvider<EquatableArray<TModule>> Together<TFile, TModule>(
        IncrementalValuesProvider<TFile> files,
        IncrementalValueProvider<EquatableArray<ModuleReference>> references,
        Func<IEnumerable<TFile>, IEnumerable<ModuleReference>, IEnumerable<TModule>> compile) =>
        files.Collect().Combine(references).Select((input, _) => compile(input.Left, input.Right).ToEquatable()).WithTrackingName(Steps.Compile);

    // Of two programs with one name, which the build task reports, only the first is kept.
    private static IncrementalValueProvider<EquatableArray<T>> Apart<T>(IncrementalValuesProvider<T?> programs, Func<T, string> nameOf)
        where T : class =>
        programs.Collect().Select((all, _) => all.OfType<T>().GroupBy(nameOf, StringComparer.OrdinalIgnoreCase).Select(same => same.First()).ToEquatable());

    private static IEnumerable<SourceFile> LfSources(IEnumerable<ModuleReference> references) =>
        references.Select(reference => LfCompiler.Source(reference.Assembly, reference.Contract)).OfType<SourceFile>();

    private static IncrementalValueProvider<EquatableArray<string>> Names<T>(IncrementalValueProvider<EquatableArray<T>> modules, Func<T, string> nameOf) =>
        modules.Select((all, _) => all.Select(nameOf).ToEquatable());

    private static IncrementalValueProvider<EquatableArray<string>> Concat(params IncrementalValueProvider<EquatableArray<string>>[] lists) =>
        lists.Aggregate((all, more) => all.Combine(more).Select((both, _) => both.Left.Concat(both.Right).ToEquatable()));

    private static IncrementalValuesProvider<TBound> Bind<T, TBound>(
        IncrementalValueProvider<EquatableArray<T>> modules, IncrementalValueProvider<Project> project, Func<T, Project, TBound> bind) =>
        modules.SelectMany((all, _) => all).Combine(project).Select((input, _) => bind(input.Left, input.Right));

    private static void Output<T>(IncrementalGeneratorInitializationContext context, IncrementalValuesProvider<T> bound)
        where T : IBound
    {
        var files = bound.Select((item, _) => (item.FileName, Text: item.Emit())).WithTrackingName(Steps.Emit);
        context.RegisterSourceOutput(files, (output, file) => output.AddSource($"{file.FileName}.g.cs", file.Text));
        context.RegisterSourceOutput(bound.SelectMany((item, _) => item.Diagnostics), (output, item) => output.ReportDiagnostic(Convert(item)));
    }

    private static void OutputSharedTasks(
        IncrementalGeneratorInitializationContext context,
        IncrementalValuesProvider<BoundModule> modules) =>
        context.RegisterSourceOutput(modules.SelectMany((module, _) => SharedTasks.ClassesOf(module)).Collect(), (output, classes) =>
        {
            if (!classes.IsEmpty)
            {
                output.AddSource(SharedTasks.FileName, SharedTasks.Emit(classes));
            }
        });

    private static void OutputApp(
        IncrementalGeneratorInitializationContext context,
        IncrementalValueProvider<EquatableArray<string>> names,
        IncrementalValueProvider<EquatableArray<ModuleReference>> references)
    {
        var definitions = names.Combine(references)
            .Select((input, _) => input.Left.Select(CSharpNames.Definition).Concat(input.Right.Select(reference => reference.Definition)).ToEquatable());
        var hasNats = context.CompilationProvider.Select((compilation, _) => compilation.GetTypeByMetadataName("Giotto.NatsBus") is not null);
        context.RegisterPostInitializationOutput(output => output.AddEmbeddedAttributeDefinition());
        var checksum = context.Checksum(FileCompiler.Extensions);
        context.RegisterSourceOutput(
            checksum, (output, sum) => output.AddSource("GeneratorCheck.g.cs", AppEmitter.GeneratorCheck(sum)));
        context.RegisterSourceOutput(definitions.Combine(hasNats), (output, app) => output.AddSource("GiottoApp.g.cs", AppEmitter.App(app.Left, app.Right)));
    }

    private static Diagnostic Convert(Diagnostics.Diagnostic item)
    {
        static LinePosition Position(LineColumn place) => new(place.Line - 1, place.Column - 1);

        var code = item.Problem.Code;
        var descriptor = item.Problem.IsError
            ? new DiagnosticDescriptor(
                code, "Giotto binding", "{0}", "Giotto", DiagnosticSeverity.Error, true, customTags: WellKnownDiagnosticTags.NotConfigurable)
            : new DiagnosticDescriptor(code, "Likely mistake in a timing file", "{0}", "Giotto", DiagnosticSeverity.Warning, true);
        var lines = new LinePositionSpan(Position(item.Start), Position(item.End));
        return Diagnostic.Create(descriptor, Location.Create(item.File.Path, new(item.Span.Start, item.Span.Length), lines), item.Problem.Message);
    }

    /// <summary>The names by which tests see which steps ran again.</summary>
    internal static class Steps
    {
        public const string Parse = nameof(Parse);
        public const string Compile = nameof(Compile);
        public const string Emit = nameof(Emit);
    }
}
