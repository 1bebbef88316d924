using System.Text;
using Giotto.Compiler;
using Giotto.Compiler.Easm;
using Giotto.Compiler.Lf;
using Giotto.Compiler.Lf.Syntax;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl;
using Giotto.Compiler.XGiotto;
using Giotto.ECode;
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
/// Binds the functions of timing files to C# and emits their glue. It reports only binding errors:
/// those of the languages are the build task's.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class GiottoGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        context.RegisterPostInitializationOutput(output => output.AddEmbeddedAttributeDefinition());
        context.RegisterSourceOutput(
            Sources(context, FileCompiler.Extensions).Select((file, _) => ECodeFormat.Checksum(Encoding.UTF8.GetBytes(file.Text))).Collect(),
            (output, sums) => output.AddSource("GeneratorCheck.g.cs", AppEmitter.GeneratorCheck(sums.Aggregate(0, (all, one) => all ^ one))));

        var references = context.CompilationProvider.Select((compilation, _) => ModuleReference.In(compilation));
        var project = context.AnalyzerConfigOptionsProvider
            .Select((options, _) => options.GlobalOptions.TryGetValue("build_property.RootNamespace", out var name) ? name : "")
            .Combine(context.CompilationProvider);

        IncrementalValueProvider<EquatableArray<string>>[] names =
        [
            AddTdl(context, references, project),
            AddPrograms(context, project, new Standalone<CompiledProgram, BoundProgram>(
                ".xg", file => XgCompiler.Translate(file).Program, item => item.Code.Name, XgBinder.Bind, XgEmitter.Emit, item => item.Diagnostics)),
            AddPrograms(context, project, new Standalone<CompiledMachine, BoundMachine>(
                ".easm", file => EasmCompiler.Compile(file, verifies: false).Machine, item => item.Code.Name,
                EasmBinder.Bind, EasmEmitter.Emit, item => item.Diagnostics)),
            AddLf(context, references, project),
        ];
        var definitions = names.Aggregate((all, more) => all.Combine(more).Select((both, _) => both.Left.Concat(both.Right).ToEquatable()))
            .Combine(references)
            .Select((input, _) => input.Left.Select(CSharpNames.Definition).Concat(input.Right.Select(reference => reference.Definition)).ToEquatable());
        var hasNats = context.CompilationProvider.Select((compilation, _) => compilation.GetTypeByMetadataName("Giotto.NatsBus") is not null);
        context.RegisterSourceOutput(definitions.Combine(hasNats), (output, app) => output.AddSource("GiottoApp.g.cs", AppEmitter.App(app.Left, app.Right)));
    }

    // Modules import each other, so they are compiled and bound together. Returns their names.
    private static IncrementalValueProvider<EquatableArray<string>> AddTdl(
        IncrementalGeneratorInitializationContext context,
        IncrementalValueProvider<EquatableArray<ModuleReference>> references,
        IncrementalValueProvider<(string RootNamespace, Compilation Compilation)> project)
    {
        var parsed = Parsed(context, ".tdl", TdlCompiler.Parse);
        var compiled = parsed.Collect().Combine(references)
            .Select((input, _) => TdlCompiler.Compile(input.Left, ModuleReference.Decode(input.Right)).Modules.ToEquatable())
            .WithTrackingName(Steps.Compile);
        var bound = compiled.Combine(references).Combine(project)
            .SelectMany((input, _) => new TdlBinder(input.Right.Compilation, input.Right.RootNamespace, input.Left.Right).Bind(input.Left.Left));
        Output(context, bound, module => ($"{module.Code.Name}.tdl", TdlEmitter.Emit(module)), module => module.Diagnostics);
        return compiled.Select((modules, _) => modules.Select(module => module.Code.Name).ToEquatable());
    }

    // The actions do not depend on the C# compilation, so an edit there emits nothing unless it changes the module's class.
    private static IncrementalValueProvider<EquatableArray<string>> AddLf(
        IncrementalGeneratorInitializationContext context,
        IncrementalValueProvider<EquatableArray<ModuleReference>> references,
        IncrementalValueProvider<(string RootNamespace, Compilation Compilation)> project)
    {
        var compiled = Parsed(context, ".lf", ModuleGrammar.Parse).Collect().Combine(references)
            .Select((input, _) =>
                LfCompiler.Compile(input.Left, input.Right.Select(item => LfCompiler.Source(item.Assembly, item.Contract)).OfType<SourceFile>())
                .Modules.ToEquatable())
            .WithTrackingName(Steps.Compile);
        var bound = compiled.SelectMany((modules, _) => modules).Combine(project).Select((input, _) =>
        {
            var home = new ModuleClass(input.Right.Compilation, input.Right.RootNamespace, input.Left.Name);
            var problem = home.Check();
            return (Module: input.Left, Class: problem is null ? home.Describe([]) : null, Problem: problem);
        });
        Output(
            context,
            bound,
            item => ($"{item.Module.Name}.lf", LfEmitter.Emit(item.Module, item.Class)),
            item => item.Problem is null ? [] : [new Diagnostics.Diagnostic(item.Module.File, item.Module.Span, item.Problem)]);
        return compiled.Select((modules, _) => modules.Select(module => module.Name).ToEquatable());
    }

    // A program stands alone. Of two with one name, which the build task reports, only the first is kept. Returns their names.
    private static IncrementalValueProvider<EquatableArray<string>> AddPrograms<TCompiled, TBound>(
        IncrementalGeneratorInitializationContext context,
        IncrementalValueProvider<(string RootNamespace, Compilation Compilation)> project,
        Standalone<TCompiled, TBound> language)
        where TCompiled : class
    {
        var compiled = Parsed(context, language.Extension, language.Compile).Collect()
            .Select((all, _) => all.OfType<TCompiled>().GroupBy(language.NameOf, StringComparer.OrdinalIgnoreCase).Select(same => same.First()).ToEquatable());
        var bound = compiled.SelectMany((programs, _) => programs).Combine(project)
            .Select((input, _) => (Name: language.NameOf(input.Left), Bound: language.Bind(input.Left, input.Right.Compilation, input.Right.RootNamespace)));
        Output(context, bound, item => (item.Name + language.Extension, language.Emit(item.Bound)), item => language.DiagnosticsOf(item.Bound));
        return compiled.Select((programs, _) => programs.Select(language.NameOf).ToEquatable());
    }

    private static IncrementalValuesProvider<T> Parsed<T>(IncrementalGeneratorInitializationContext context, string extension, Func<SourceFile, T> parse) =>
        Sources(context, [extension]).Select((file, _) => ParseCache.Get(file, parse)).WithTrackingName(Steps.Parse);

    private static IncrementalValuesProvider<SourceFile> Sources(IncrementalGeneratorInitializationContext context, IEnumerable<string> extensions) =>
        context.AdditionalTextsProvider
        .Where(file => extensions.Any(extension => file.Path.EndsWith(extension, StringComparison.OrdinalIgnoreCase)))
        .Select((file, cancellation) => Read(file.Path, file.GetText(cancellation)));

    // Roslyn's guess at a file that is not UTF-8 depends on the platform. Such a file is read as the build task reads it.
    private static SourceFile Read(string path, SourceText? decoded)
    {
        var text = decoded?.ToString() ?? "\0";
        var isGarbled = text.IndexOfAny(['\0', '\uFFFD']) >= 0 || decoded?.Encoding is { CodePage: not (1252 or 1200 or 1201 or 12000 or 20127 or 65001) };
        return (isGarbled ? SourceReader.Read(path, []) : null) ?? new SourceFile(path, text);
    }

    private static void Output<T>(
        IncrementalGeneratorInitializationContext context,
        IncrementalValuesProvider<T> bound,
        Func<T, (string Name, string Text)> emit,
        Func<T, IEnumerable<Diagnostics.Diagnostic>> diagnostics)
    {
        var files = bound.Select((item, _) => emit(item)).WithTrackingName(Steps.Emit);
        context.RegisterSourceOutput(files, (output, file) => output.AddSource($"{file.Name}.g.cs", file.Text));
        context.RegisterSourceOutput(bound.SelectMany((item, _) => diagnostics(item)), (output, item) => output.ReportDiagnostic(Convert(item)));
    }

    private static Diagnostic Convert(Diagnostics.Diagnostic item)
    {
        static LinePosition Position(LineColumn place) => new(place.Line - 1, place.Column - 1);

        var descriptor = new DiagnosticDescriptor(
            item.Problem.Code, "Giotto binding", "{0}", "Giotto", DiagnosticSeverity.Error, true, customTags: WellKnownDiagnosticTags.NotConfigurable);
        var lines = new LinePositionSpan(Position(item.Start), Position(item.End));
        return Diagnostic.Create(descriptor, Location.Create(item.File.Path, new(item.Span.Start, item.Span.Length), lines), item.Problem.Message);
    }

    /// <summary>The steps for a language whose files do not import each other.</summary>
    private sealed record Standalone<TCompiled, TBound>(
        string Extension,
        Func<SourceFile, TCompiled?> Compile,
        Func<TCompiled, string> NameOf,
        Func<TCompiled, Compilation, string, TBound> Bind,
        Func<TBound, string> Emit,
        Func<TBound, IEnumerable<Diagnostics.Diagnostic>> DiagnosticsOf);

    /// <summary>The names by which tests see which steps ran again.</summary>
    internal static class Steps
    {
        public const string Parse = nameof(Parse);
        public const string Compile = nameof(Compile);
        public const string Emit = nameof(Emit);
    }
}
