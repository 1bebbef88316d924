namespace Giotto.Compiler.Tests.Analysis;

internal static class Browser
{
    /// <summary>A page of a folder, after its scripts have run.</summary>
    public static string Open(ToolFolder folder, string name, string fragment) => OtherProgram.Call(
        Needs.Program("chromium", package: "chromium"),
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync",

            // Chromium refuses to start as root with its sandbox.
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            $"--user-data-dir={folder["profile"]}", "--dump-dom", new Uri(folder[name]).AbsoluteUri + fragment,
        ]);
}
