using System.IO.Pipelines;
using System.Text.Json.Nodes;
using Giotto.Cli.Lsp;
using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests.Editing;

/// <summary>Files in a folder with an awkward name, and a language server in this process that is asked about them.</summary>
internal sealed class Editor : IDisposable
{
    public const string Project = """<Project Sdk="Giotto.Sdk/0.1.0" />""";

    private const string Root = "my app/Dré日本 C# 50%20off";

    private readonly TempFolder _folder = new();
    private readonly StringWriter _log = new();
    private readonly Dictionary<string, (string Text, int Version)> _open = [];
    private readonly Task<int> _server;

    /// <param name="files">Each after a line "//// name".</param>
    /// <param name="capabilities">The client's.</param>
    public Editor(string files, object? capabilities = null)
    {
        Directory.CreateDirectory(this[""]);
        Baseline.Split(files).ToList().ForEach(file => Write(file.Path, file.Text));
        var requests = new Pipe();
        var answers = new Pipe();
        _server = Task.Run(() => Connection.ServeAsync(requests.Reader.AsStream(), answers.Writer.AsStream(), _log));
        Client = new LspClient(requests.Writer.AsStream(), answers.Reader.AsStream());
        Client.Request("initialize", new { rootUri = UriOf(""), capabilities = capabilities ?? new { } });
        Client.Notify("initialized");
    }

    public LspClient Client { get; }

    public string this[string name] => _folder[$"{Root}/{name}"];

    public static string Referencing(string project) =>
        $"""<Project Sdk="Giotto.Sdk/0.1.0"><ItemGroup><ProjectReference Include="{project}" /></ItemGroup></Project>""";

    public static string Show(JsonNode? range) =>
        $"{range!["start"]!["line"]}:{range["start"]!["character"]}-{range["end"]!["line"]}:{range["end"]!["character"]}";

    /// <summary>Applies edits as the protocol says.</summary>
    public static string Apply(string text, JsonNode edits) => edits.AsArray()
        .Select(edit => (Start: OffsetOf(text, edit!["range"]!["start"]!), End: OffsetOf(text, edit["range"]!["end"]!), Text: $"{edit["newText"]}"))
        .OrderByDescending(edit => edit.Start)
        .Aggregate(text, (result, edit) => result[..edit.Start] + edit.Text + result[edit.End..]);

    public static object PositionOf(string text, int offset)
    {
        var lines = text[..offset].Split(["\r\n", "\r", "\n"], StringSplitOptions.None);
        return new { line = lines.Length - 1, character = lines[^1].Length };
    }

    public string UriOf(string name) =>
        "file://" + (OperatingSystem.IsWindows() ? "/" : "") + string.Join('/', this[name].Split('/', '\\').Select(Uri.EscapeDataString));

    public static string NameOf(JsonNode? uri) => Uri.UnescapeDataString($"{uri}").Split($"{Root}/")[1];

    public string TextOf(string name) => _open.TryGetValue(name, out var open) ? open.Text : File.ReadAllText(this[name]);

    public void Write(string name, string text) => _folder.Write($"{Root}/{name}", text);

    /// <summary>Opens a file, or gives an open one another text.</summary>
    public void Type(string name, string? text = null)
    {
        var isOpen = _open.TryGetValue(name, out var before);
        text ??= TextOf(name);
        _open[name] = (text, before.Version + 1);
        var document = new { uri = UriOf(name), version = before.Version + 1 };
        Client.Notify(
            isOpen ? "textDocument/didChange" : "textDocument/didOpen",
            isOpen
                ? new { textDocument = document, contentChanges = new[] { new { text } } }
                : new { textDocument = new { document.uri, document.version, languageId = "", text } });
    }

    public void Close(string name)
    {
        _open.Remove(name);
        Client.Notify("textDocument/didClose", new { textDocument = new { uri = UriOf(name) } });
    }

    /// <summary>Waits until the file's diagnostics have these codes, and are for its present text if it is open.</summary>
    public JsonArray Expect(string name, params string[] codes)
    {
        bool IsAbout(JsonNode notice) => $"{notice["method"]}" == "textDocument/publishDiagnostics" && NameOf(notice["params"]!["uri"]) == name;
        bool IsExpected(JsonNode notice) => IsAbout(notice)
            && (!_open.TryGetValue(name, out var open) || (int?)notice["params"]!["version"] == open.Version)
            && notice["params"]!["diagnostics"]!.AsArray().Select(item => $"{item!["code"]}").SequenceEqual(codes);

        var found = Client.Notices.FindLast(IsAbout) is { } last && IsExpected(last) ? last : Client.Await(IsExpected);
        return found["params"]!["diagnostics"]!.AsArray();
    }

    public JsonNode? About(string method, string name) => Client.Request(method, new { textDocument = new { uri = UriOf(name) } });

    /// <summary>Asks at the '¦' of a piece of the file's text.</summary>
    public JsonNode Ask(string method, string name, string piece, string newName = "")
    {
        var start = TextOf(name).IndexOf(piece.Replace("¦", "", StringComparison.Ordinal), StringComparison.Ordinal);
        Assert.IsGreaterThanOrEqualTo(0, start, piece);
        return Ask(method, name, PositionOf(TextOf(name), start + piece.IndexOf('¦', StringComparison.Ordinal)), newName);
    }

    public JsonNode Ask(string method, string name, object position, string newName) => Client.Ask(
        $"textDocument/{method}", new { textDocument = new { uri = UriOf(name) }, position, newName, context = new { includeDeclaration = true } });

    /// <summary>Each location as its file, and its line with brackets around it.</summary>
    public List<string> Locations(string method, string name, string piece) =>
    [
        .. from location in Ask(method, name, piece)["result"]!.AsArray()
           let file = NameOf(location["uri"])
           let range = location["range"]!
           let line = Lines.Of(TextOf(file))[(int)range["start"]!["line"]!]
           select $"{file}: {line.Insert((int)range["end"]!["character"]!, "»").Insert((int)range["start"]!["character"]!, "«").Trim()}",
    ];

    public void Dispose()
    {
        Client.Request("shutdown");
        Client.Notify("exit");
        var exit = _server.WaitAsync(TimeSpan.FromMinutes(2)).GetAwaiter().GetResult();
        Client.Dispose();
        _folder.Dispose();
        Assert.AreEqual((0, ""), (exit, _log.ToString()));
        _log.Dispose();
    }

    private static int OffsetOf(string text, JsonNode position)
    {
        var ends = System.Text.RegularExpressions.Regex.Matches(text, "\r\n|\r|\n");
        var line = (int)position["line"]!;
        return (line == 0 ? 0 : ends[line - 1].Index + ends[line - 1].Length) + (int)position["character"]!;
    }
}
