using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Giotto.Compiler.Tests.Editing;

/// <summary><c>giotto lsp</c> as a process of its own, also under a real editor.</summary>
[TestClass]
public sealed partial class ServerProcessTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private static string Tool => typeof(Cli.Tool).Assembly.Location;

    [TestMethod]
    [DataRow("shutdown", 0)]
    [DataRow("exit", 1)]
    [DataRow("closed input", 1)]
    [DataRow("dead client", 1)]
    [DataRow("no JSON", 1)]
    public void ItWritesOnlyTheProtocolAndEndsWithItsClient(string ending, int exitCode)
    {
        using var editor = Start("dotnet", Tool, "lsp");
        using var server = Start("dotnet", Tool, "lsp", "--stdio");
        using var client = new LspClient(server.StandardInput.BaseStream, server.StandardOutput.BaseStream);
        try
        {
            var textDocument = new { uri = "untitled:M.tdl", text = "module" };
            Assert.AreEqual(-32002, (int?)client.Ask("giotto/preview", new { textDocument })["error"]?["code"]);
            client.Request("initialize", new { processId = editor.Id, capabilities = new { } });
            client.Notify("textDocument/didOpen", new { textDocument });
            client.Await(message => message["params"]?["diagnostics"] is not null);
            End(ending, client, editor);
            Assert.IsTrue(server.WaitForExit(Patience));
            client.AwaitEnd();
            Assert.AreEqual(exitCode, server.ExitCode);
            Assert.DoesNotContain("   at ", server.StandardError.ReadToEnd());
        }
        finally
        {
            editor.Kill();
            server.Kill();
        }
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux | OperatingSystems.OSX)]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public void NeovimWorksWithTheLinesInTheManual()
    {
        var neovim = Needs.Program("nvim", "neovim");
        using var folder = new TempFolder();
        var setup = LuaExample().Match(File.ReadAllText(Repository.PathOf("docs", "reference", "editors.md"))).Groups[1].Value;
        File.SetUnixFileMode(folder.Write("tools/giotto", $"#!/bin/sh\nexec dotnet '{Tool}' \"$@\"\n"), UnixFileMode.UserRead | UnixFileMode.UserExecute);
        folder.Write("Dré app/App.csproj", Editor.Project);
        folder.Write("Dré app/A.cs", "partial class A\n{\n    void Step(ref int o) { }\n}\n");
        folder.Write("Dré app/B.tdl", "module B { import A; actuator int x; start mode m [1s] { actuator [1] x := A.t.o; } }\n");
        var source = folder.Write("Dré app/A.tdl", """
            module A {
            /*😀*/ public task t { output int o; uses step(o); }
            start mode m [100ms]{ task [5] t(); }
            const c = z;
            }

            """);
        string[] arguments = ["--headless", "-n", "-i", "NONE", "-u", folder.Write("init.lua", setup), source, "-c", "luafile session.lua"];
        File.Copy(Repository.PathOf("test", "Giotto.Compiler.Tests", "Editing", "session.lua"), folder["session.lua"]);
        var start = new ProcessStartInfo(neovim, arguments) { WorkingDirectory = folder.Root, RedirectStandardInput = true, RedirectStandardError = true };
        start.Environment["PATH"] = $"{folder["tools"]}:{start.Environment["PATH"]}";
        Array.ForEach(["CACHE", "CONFIG", "DATA", "STATE"], kind => start.Environment[$"XDG_{kind}_HOME"] = folder["home"]);
        using var process = Process.Start(start)!;
        var messages = process.StandardError.ReadToEndAsync();
        var hasEnded = process.WaitForExit(2 * Patience);
        process.Kill(entireProcessTree: true);
        Assert.IsTrue(hasEnded && process.ExitCode == 0, messages.Result);
        Lines.AreEqual(
            """
            GIO2001 at 3:10
            Released **every 20 ms** in mode `m`, first at its entry. Its outputs appear 20 ms later.
            A.cs at 2
            """,
            File.ReadLines(folder["seen.txt"]));
        Lines.AreEqual(
            """
            module A {
              /*😀*/ public task t { output int count; uses step(count); }
              start mode m [100ms] { task [5] t(); }
              const c = 1;
            }
            """,
            File.ReadLines(source));
        Assert.Contains("x := A.t.count;", File.ReadAllText(folder["Dré app/B.tdl"]));
    }

    private static void End(string ending, LspClient client, Process editor)
    {
        switch (ending)
        {
            case "shutdown":
                client.Request("shutdown");
                client.Notify("exit");
                break;
            case "exit":
                client.Notify("exit");
                break;
            case "closed input":
                client.Dispose();
                break;
            case "dead client":
                editor.Kill();
                editor.WaitForExit();
                break;
            default:
                client.SendJson("{ oops");
                break;
        }
    }

    private static Process Start(string program, params string[] arguments) => Process.Start(
        new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true })!;

    [GeneratedRegex(@"```lua\r?\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex LuaExample();
}
