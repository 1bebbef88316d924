using System.Security.Cryptography;
using System.Text;

namespace Giotto.Cli.Pages;

/// <summary>
/// A web page that holds all its scripts and styles. Users' text is in it only as JSON, in which the encoder escapes
/// all markup, and its policy allows no script but its own.
/// </summary>
/// <param name="Title">It is written as it is, so it is never a user's text.</param>
/// <param name="Libraries">Folders of <c>Pages/vendor</c>. Each comes with its licence.</param>
/// <param name="Files">Embedded scripts and styles in their order, by their paths in the project.</param>
internal sealed record Page(string Title, IReadOnlyList<string> Libraries, IReadOnlyList<string> Files)
{
    /// <summary>The theme, and what makes elements.</summary>
    public static IReadOnlyList<string> Basics { get; } = ["Pages/theme.css", "Pages/elements.js"];

    /// <summary>What plots signals. It needs the library <c>uplot</c>.</summary>
    public static IReadOnlyList<string> Plotting { get; } = ["Pages/chart.js", "Pages/plot.js"];

    /// <summary>Whether its scripts may send requests to the server that it came from. Otherwise they may send none.</summary>
    public bool CallsItsServer { get; init; }

    /// <param name="stream">Gets the page as UTF-8.</param>
    /// <param name="writeData">Writes the JSON of the element <c>#data</c>, with an encoder that escapes markup.</param>
    public void Write(Stream stream, Action<Stream>? writeData = null)
    {
        string[] scripts = [.. Libraries.Select(LibraryScript), $"'use strict';\n{Joined(".js")}"];
        var styles = Libraries.Select(library => Find($"Pages/vendor/{library}/library.css")).Append(Joined(".css"));
        var hashes = scripts.Select(script => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)))}'");
        var requests = CallsItsServer ? "connect-src 'self'; " : "";
        var policy = $"default-src 'none'; {requests}style-src 'unsafe-inline'; script-src {string.Join(' ', hashes)}";
        stream.Write(Encoding.UTF8.GetBytes($"""
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Title}</title>
            <style>{string.Join('\n', styles)}</style>
            <main></main>
            <script type="application/json" id="data">
            """));
        writeData?.Invoke(stream);
        var elements = scripts.Select(script => $"<script>{script}</script>\n");
        stream.Write(Encoding.UTF8.GetBytes($"</script>\n{string.Concat(elements)}</html>\n"));
    }

    private static string LibraryScript(string library) =>
        $"/*! {Read($"Pages/vendor/{library}/LICENSE.txt")}*/\n{Read($"Pages/vendor/{library}/library.js")}";

    private static string Read(string path) => Find(path) ?? throw new InvalidOperationException($"{path} is not embedded.");

    private static string? Find(string path)
    {
        // A build on Windows names resources with backslashes.
        var assembly = typeof(Page).Assembly;
        if (Array.Find(assembly.GetManifestResourceNames(), name => name.Replace('\\', '/') == path) is not { } resource)
        {
            return null;
        }

        // A browser hashes a script after it has made its line ends uniform.
        using var reader = new StreamReader(assembly.GetManifestResourceStream(resource)!);
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal);
    }

    private string Joined(string extension) =>
        string.Join('\n', Files.Where(file => Path.GetExtension(file) == extension).Select(Read));
}
