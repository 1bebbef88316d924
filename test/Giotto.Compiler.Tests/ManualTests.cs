using System.Text.RegularExpressions;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tests.Support;
using Giotto.Generators.Analyzers;
using Microsoft.CodeAnalysis;
using Microsoft.Extensions.DependencyInjection;

namespace Giotto.Compiler.Tests;

[TestClass]
public sealed partial class ManualTests
{
    /// <summary>Marks the pages whose files a test of the SDK builds and runs.</summary>
    private const string SavedFile = "Save this as `";

    private static IEnumerable<string> Pages => Directory
        .GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories)
        .Append(Repository.PathOf("README.md"))
        .Append(Repository.PathOf("CONTRIBUTING.md"));

    [TestMethod]
    public void EveryTimingFileInTheManualCompiles()
    {
        var sources = Pages.Select(File.ReadAllText)
            .Where(text => !text.Contains(SavedFile, StringComparison.Ordinal))
            .SelectMany(text => Piece().Matches(text))
            .Where(match => match.Groups[1].Value != "csharp")
            .Select(match => new SourceFile($"example.{match.Groups[1]}", match.Groups[2].Value)).ToList();
        Assert.IsNotEmpty(sources);
        var templates = sources.FindAll(source => source.Text.StartsWith("template ", StringComparison.Ordinal));
        var problems = sources.SelectMany(source => Compile.Diagnostics([.. templates.Union([source])]));
        Assert.AreEqual("", string.Join('\n', problems));
    }

    [TestMethod]
    public void EveryPieceOfCSharpInTheManualCompiles()
    {
        List<(string Page, string Kind, string Text)> pieces =
        [
            .. from page in Pages
               where !File.ReadAllText(page).Contains(SavedFile, StringComparison.Ordinal)
               from match in Piece().Matches(File.ReadAllText(page))
               select (Path.GetFileName(page), match.Groups[1].Value, match.Groups[2].Value),
        ];
        string[] samples = ["Serial/Uart.lf", "Retry/Client.easm", "Retry/Client.cs"];
        var project = new TestProject(
            [
                .. pieces.Select((piece, index) => piece switch
                {
                    (_, "csharp", var text) when text.StartsWith("public ", StringComparison.Ordinal) => new SourceFile($"{piece.Page}.{index}.cs", text),
                    (_, "csharp", var text) => new SourceFile($"{piece.Page}.{index}.cs", $$"""
                        using Microsoft.Extensions.DependencyInjection; using Microsoft.VisualStudio.TestTools.UnitTesting; using Retry;
                        using Giotto.Testing;
                        static class Piece{{index}}
                        {
                            static async System.Threading.Tasks.Task Run(EMachine machine, (IServiceCollection Services, int) builder) { {{text}} }
                        }
                        """),
                    ("README.md" or "lf.md", var kind, var text) => new SourceFile($"{index}.{kind}", text),
                    _ => null,
                }).OfType<SourceFile>(),
                .. samples.Select(name => new SourceFile(name, File.ReadAllText(Repository.PathOf("samples", name)))),
            ],
            "Retry");
        Type[] libraries = [typeof(Assert), typeof(IServiceCollection), typeof(GiottoServiceCollectionExtensions)];
        var problems = project.Output.AddReferences(libraries.Select(type => MetadataReference.CreateFromFile(type.Assembly.Location))).GetDiagnostics();
        Assert.IsGreaterThan(8, pieces.Count(piece => piece.Kind == "csharp"));
        Assert.AreEqual("", string.Join('\n', project.BindingDiagnostics.Concat(problems).Where(item => item.Severity == DiagnosticSeverity.Error)));
        var mistakes = project.Mistakes.Concat(project.Analyze(new FunctionAnalyzer()));
        Assert.AreEqual("", string.Join('\n', mistakes.Where(item => item.Severity == DiagnosticSeverity.Warning)));
    }

    [TestMethod]
    public void EveryLinkLeadsSomewhere()
    {
        static bool HasHeading(string path, string anchor) => File.ReadLines(path).Where(line => line.StartsWith('#'))
            .Any(line =>
                string.Concat(line.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-').Where(c => char.IsLetterOrDigit(c) || c == '-')) == anchor);

        var broken =
            from page in Pages
            from link in Link().Matches(File.ReadAllText(page))
            let target = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value)
            where !File.Exists(target) || (link.Groups[2].Success && !HasHeading(target, link.Groups[2].Value))
            select $"{page}: {link}";
        Assert.AreEqual("", string.Join('\n', broken));
    }

    [GeneratedRegex(@"```(tdl|xg|easm|lf|csharp)\r?\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Piece();

    [GeneratedRegex(@"\w\]\(([\w./-]*\.(?:md|svg|png|tdl))?(?:#([\w-]+))?\)")]
    private static partial Regex Link();
}
