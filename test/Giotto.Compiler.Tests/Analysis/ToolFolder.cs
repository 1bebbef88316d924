using System.Text.Json.Nodes;
using Giotto.Cli;

namespace Giotto.Compiler.Tests.Analysis;

/// <summary>Sources in a folder, and the tool called on them. In a command, <c>@name</c> is a file there.</summary>
internal sealed class ToolFolder : IDisposable
{
    /// <summary>The flags for a machine that takes no time itself.</summary>
    public const string FreeMachine = "--spin 0 --instant-cost 0";

    private readonly TempFolder _folder = new();
    private readonly string[] _sources;

    public ToolFolder(params string[] sources) => _sources =
        [.. sources.Select((text, index) => _folder.Write($"{index}.{ExtensionOf(text)}", text))];

    public string this[string name] => _folder[name];

    public ToolFolder With(string name, string text)
    {
        _folder.Write(name, text);
        return this;
    }

    public (int Exit, string Output, string Errors) Run(string command)
    {
        using var output = new StringWriter();
        using var errors = new StringWriter();
        var words = command.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(word => word[0] == '@' ? _folder[word[1..]] : word);
        return (Tool.Run([.. words, .. _sources], output, errors), output.ToString(), errors.ToString());
    }

    public string Succeeds(string command)
    {
        var (exit, output, errors) = Run(command);
        Assert.AreEqual(0, exit, errors);
        return output;
    }

    public JsonNode Analyze(string flags = "") => JsonNode.Parse(Succeeds($"analyze {flags} --json"))!;

    public void Dispose() => _folder.Dispose();

    private static string ExtensionOf(string text) => text.Split(' ')[0] is "module" or "template" ? "tdl" : "xg";
}
