using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.Generators.Binding;
using Giotto.Generators.Emitting;
using Giotto.Generators.Tdl;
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
        context.RegisterPostInitializationOutput(output =>
        {
            output.AddEmbeddedAttributeDefinition();
            output.AddSource("GeneratorCheck.g.cs", AppEmitter.GeneratorCheck());
        });

        var parsed = context.AdditionalTextsProvider
            .Where(file => file.Path.EndsWith(".tdl", StringComparison.OrdinalIgnoreCase))
            .Select((file, cancellation) => new SourceFile(file.Path, file.GetText(cancellation)?.ToString() ?? ""))
            .Select((file, _) => ParsedTdl.Parse(file))
            .WithTrackingName(Steps.Parse);

        var references = context.CompilationProvider.Select((compilation, _) => ModuleReference.In(compilation));

        var compiled = parsed.Collect().Combine(references)
            .Select((input, _) => TdlCompiler.Compile(input.Left, ModuleReference.Decode(input.Right)).Modules.ToEquatable())
            .WithTrackingName(Steps.Compile);

        var rootNamespace = context.AnalyzerConfigOptionsProvider
            .Select((options, _) => options.GlobalOptions.TryGetValue("build_property.RootNamespace", out var name) ? name : "");

        var bound = compiled.Combine(references).Combine(rootNamespace).Combine(context.CompilationProvider)
            .SelectMany((input, _) => new TdlBinder(input.Right, input.Left.Right, input.Left.Left.Right).Bind(input.Left.Left.Left))
            .WithTrackingName(Steps.Bind);

        var glue = bound.Select((module, _) => (Name: module.Source.Code.Name, Text: TdlEmitter.Emit(module))).WithTrackingName(Steps.Emit);
        context.RegisterSourceOutput(glue, (output, file) => output.AddSource($"{file.Name}.tdl.g.cs", file.Text));
        context.RegisterSourceOutput(bound.SelectMany((module, _) => module.Diagnostics), (output, item) => output.ReportDiagnostic(Convert(item)));

        var definitions = compiled.Combine(references).Select((input, _) => input.Left
            .Select(module => CSharpNames.Definition(module.Code.Name))
            .Concat(input.Right.Select(reference => reference.Definition))
            .ToEquatable());
        context.RegisterSourceOutput(definitions, (output, all) => output.AddSource("GiottoApp.g.cs", AppEmitter.App(all)));
    }

    private static Diagnostic Convert(Compiler.Diagnostics.Diagnostic item)
    {
        static LinePosition Position(LineColumn place) => new(place.Line - 1, place.Column - 1);

        var descriptor = new DiagnosticDescriptor(
            item.Problem.Code, "Giotto binding", "{0}", "Giotto", DiagnosticSeverity.Error, true, customTags: WellKnownDiagnosticTags.NotConfigurable);
        var lines = new LinePositionSpan(Position(item.Start), Position(item.End));
        return Diagnostic.Create(descriptor, Location.Create(item.File.Path, new(item.Span.Start, item.Span.Length), lines), item.Problem.Message);
    }

    /// <summary>The names by which tests see which steps ran again.</summary>
    internal static class Steps
    {
        public const string Parse = nameof(Parse);
        public const string Compile = nameof(Compile);
        public const string Bind = nameof(Bind);
        public const string Emit = nameof(Emit);
    }
}
