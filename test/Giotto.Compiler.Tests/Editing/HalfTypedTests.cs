using Giotto.Cli.Lsp;
using Giotto.Cli.Lsp.Features;
using Giotto.Compiler.Source;

namespace Giotto.Compiler.Tests.Editing;

/// <summary>No text and no position may make a request fail, other than by refusing a rename.</summary>
[TestClass]
public sealed class HalfTypedTests
{
    private const int RequestFailed = -32803;

    private static readonly string[] AtPositions = ["hover", "completion", "definition", "references", "prepareRename", "rename"];
    private static readonly string[] AboutFiles = ["textDocument/documentSymbol", "textDocument/formatting", "giotto/preview"];

    public static IEnumerable<string> Samples => ["Rover/Rover.tdl", "Rover/Wheel.tdl", "Lift/Lift.xg", "Retry/Client.easm", "Serial/Uart.lf"];

    // Without the protocol, which would take most of the time.
    [TestMethod]
    [DynamicData(nameof(Samples))]
    public void EveryPrefixIsAnswered(string sample)
    {
        var path = Repository.PathOf(["samples", .. sample.Split('/')]);
        var text = File.ReadAllText(path);
        var uri = new Uri(path).AbsoluteUri;
        var workspace = new Workspace();
        var csharp = new CSharpProjects();
        var random = new Random(18);
        var outlined = 0;
        workspace.Open(new TextDocument(uri));
        for (var length = 0; length <= text.Length; length++)
        {
            workspace.Change(new ChangeParams(new TextDocument(uri), [new ContentChange(text[..length])]));
            var document = workspace.Find(uri)!;
            var outline = Outline.Of(document.Source);
            outline.ForEach(AssertNested);
            outlined += outline.Count;
            Formatting.Edits(document.Source);
            ProjectDiagnostics.Of([document.Project]);
            foreach (var offset in (int[])[length, random.Next(length + 1)])
            {
                if (Cursor.In(document, document.Source.RangeOf(new TextSpan(offset, offset)).Start) is { } cursor)
                {
                    AskEverything(cursor, csharp);
                }
            }
        }

        Assert.IsGreaterThan(0, outlined);
    }

    [TestMethod]
    [DynamicData(nameof(Samples))]
    public void MutatedFilesAreAnsweredAtAnyPosition(string sample)
    {
        var folder = Repository.PathOf("samples", sample.Split('/')[0]);
        var name = sample.Split('/')[1];
        using var editor = new Editor(string.Concat(Directory.GetFiles(folder).Where(path => Path.GetExtension(path) != ".csproj")
            .Select(path => $"//// {Path.GetFileName(path)}\n{File.ReadAllText(path)}\n")));
        var original = editor.TextOf(name);
        var random = new Random(18);
        for (var round = 0; round < Mutations.Rounds(name.EndsWith(".tdl", StringComparison.Ordinal) ? 100 : 25); round++)
        {
            var text = Mutations.Mutate(original, random);
            editor.Type(name, text);
            Array.ForEach(AboutFiles, method => editor.About(method, name));
            foreach (var method in AtPositions.Concat(AtPositions))
            {
                var position = random.Next(10) == 0
                    ? new { line = random.Next(-1, 200), character = random.Next(-1, 200) }
                    : Editor.PositionOf(text, random.Next(text.Length + 1));
                var error = editor.Ask(method, name, position, "other")["error"];
                Assert.IsTrue(error is null || (int)error["code"]! == RequestFailed, $"{method} at {position}: {error}\n{text}");
            }
        }
    }

    private static void AskEverything(Cursor cursor, CSharpProjects csharp)
    {
        Hovers.At(cursor);
        Completions.At(cursor, csharp);
        _ = Navigation.Definitions(cursor, csharp).Concat(Navigation.References(cursor, [], withDeclaration: true)).ToList();
        try
        {
            new Renaming(cursor, csharp).To("other", []);
        }
        catch (RefusedException)
        {
            // That is an answer too.
        }
    }

    // VS Code drops a whole outline in which this does not hold.
    private static void AssertNested(DocumentSymbol symbol)
    {
        static bool Precedes(Position first, Position second) => (first.Line, first.Character).CompareTo((second.Line, second.Character)) <= 0;

        Assert.IsNotEmpty(symbol.Name);
        foreach (var inner in symbol.Children.Select(child => child.Range).Append(symbol.SelectionRange))
        {
            Assert.IsTrue(Precedes(symbol.Range.Start, inner.Start) && Precedes(inner.End, symbol.Range.End), symbol.Name);
        }

        symbol.Children.ToList().ForEach(AssertNested);
    }
}
