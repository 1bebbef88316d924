using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using Giotto.Cli;
using Giotto.Cli.Lsp;
using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests.Editing;

/// <summary>Diagnostics, outlines, formatting and the preview, through the protocol.</summary>
[TestClass]
public sealed class LanguageServerTests
{
    internal const string Racy = "PROGRAM P { PORT INTEGER n; TASK T(INTEGER i) OUTPUT (INTEGER n) { n = i } { T(1)(n)[]; T(2)(n)[] } }";

    private const string UnknownName = "GIO2001";
    private const string UnknownModule = "GIO2006";
    private const string Race = "GIO2117";

    private const string TwoFiles = $$"""
        //// App.csproj
        {{Editor.Project}}
        //// A.tdl
        module A { public const c = 1; }
        //// sub/B.tdl
        module B { import A; const d = A.c; }
        //// bin/A.tdl
        module A { }
        """;

    [TestMethod]
    [DataRow("M.tdl", "module M { const a = 1; const b = a; }", "= a;", "= z;", "0:34-0:35")]
    [DataRow("P.xg", "program P { port int n; task t() output (int o) { o = 1; } }", "o = 1", "z = 1", "0:50-0:51")]
    [DataRow("E.easm", "internal int n; function f writes n; ret", "writes n", "writes z", "0:34-0:35")]
    [DataRow("L.lf", "MODULE L; VAR n : INT32; BEGIN n := 1 END L.", "n := 1", "z := 1", "0:31-0:32")]
    public void DiagnosticsFollowTypingInEveryLanguage(string name, string text, string right, string wrong, string range)
    {
        using var editor = new Editor("");
        editor.Type(name, text.Replace(right, wrong, StringComparison.Ordinal));
        var error = editor.Expect(name, UnknownName).Single()!;
        Assert.AreEqual((range, 1), (Editor.Show(error["range"]), (int)error["severity"]!));
        editor.Type(name, text);
        editor.Expect(name);
    }

    [TestMethod]
    [DataRow("/* 😀 */ const a = z; }", "0:30-0:31")]
    [DataRow("\rconst a =\r\n\n z; }", "3:1-3:2")]
    [DataRow("/* \u2028\u0085 */ const a = z; }", "0:30-0:31")]
    public void ColumnsCountUtf16AndLinesEndOnlyAsTheProtocolSays(string rest, string range)
    {
        using var editor = new Editor("");
        editor.Type("M.tdl", "module M { " + rest);
        Assert.AreEqual(range, Editor.Show(editor.Expect("M.tdl", UnknownName)[0]!["range"]));
    }

    [TestMethod]
    public void AByteOrderMarkCountsOnlyInTextThatTheEditorSends()
    {
        const string Text = "\uFEFFmodule M { const a = z; }";
        using var editor = new Editor("");
        editor.Write("M.tdl", Text);
        editor.Type("N.tdl", "module N { }");
        Assert.AreEqual("0:21-0:22", Editor.Show(editor.Expect("M.tdl", UnknownName)[0]!["range"]));
        editor.Type("M.tdl", Text);
        Assert.AreEqual("0:22-0:23", Editor.Show(editor.Expect("M.tdl", UnknownName)[0]!["range"]));
    }

    [TestMethod]
    public void ChangesMayHaveRangesAndHalfCharactersAndNeedNoFile()
    {
        using var editor = new Editor("");
        var textDocument = new { uri = "untitled:Untitled-1", version = 1, languageId = "tdl", text = "module M {\r/*😀*/ const a = 1; }" };
        editor.Client.Notify("textDocument/didOpen", new { textDocument });
        editor.Client.SendJson("""
            {"jsonrpc": "2.0", "method": "textDocument/didChange", "params": {
              "textDocument": {"uri": "untitled:Untitled-1", "version": 2},
              "contentChanges": [{"text": "/*\ud83d\"\\*/z", "range": {"start": {"line": 1, "character": 17}, "end": {"line": 1, "character": 18}}}]}}
            """);
        var published = editor.Client.Await(message => (int?)message["params"]?["version"] == 2)["params"]!;
        Assert.AreEqual((textDocument.uri, "1:24-1:25"), ($"{published["uri"]}", Editor.Show(published["diagnostics"]![0]!["range"])));
    }

    [TestMethod]
    public void AnUnsavedEditReachesTheOtherFilesUntilItIsClosed()
    {
        using var editor = new Editor(TwoFiles);
        editor.Type("sub/B.tdl");
        editor.Expect("sub/B.tdl");
        editor.Type("A.tdl", "module A { }");
        editor.Expect("sub/B.tdl", UnknownName);
        editor.Close("A.tdl");
        editor.Expect("sub/B.tdl");
        editor.Type("New.tdl", "module New { import B; const x = z; }");
        editor.Expect("New.tdl", UnknownName);
        editor.Close("New.tdl");
        editor.Expect("New.tdl");
    }

    [TestMethod]
    public void TheDiskIsFollowedWithoutTheEditorsHelp()
    {
        using var editor = new Editor(TwoFiles);
        editor.Type("sub/B.tdl");
        editor.Expect("sub/B.tdl");
        File.Delete(editor["A.tdl"]);
        editor.Expect("sub/B.tdl", UnknownModule);
        editor.Write("new/A.tdl", "module A { }");
        editor.Expect("sub/B.tdl", UnknownName);
        editor.Write("new/A.tdl", "module A { public const c = 2; }");
        editor.Expect("sub/B.tdl");
        editor.Write("App.csproj", """<Project><ItemGroup><GiottoSource Remove="new/*" /></ItemGroup></Project>""");
        editor.Expect("sub/B.tdl", UnknownModule);
    }

    [TestMethod]
    public void AnEditorThatCanWatchFilesIsAskedTo()
    {
        using var editor = new Editor("", new { workspace = new { didChangeWatchedFiles = new { dynamicRegistration = true } } });
        var request = editor.Client.Await(message => $"{message["method"]}" == "client/registerCapability");
        Assert.Contains("{tdl,xg,easm,lf,csproj", $"{request["params"]!["registrations"]![0]!["registerOptions"]!["watchers"]![0]!["globPattern"]}");
    }

    [TestMethod]
    public void ReferencedProjectsNeedNoBuild()
    {
        using var editor = new Editor($$"""
            //// app/App.csproj
            {{Editor.Referencing("../mid/Mid.csproj")}}
            //// mid/Mid.csproj
            {{Editor.Referencing("../lib/Lib.csproj")}}
            //// lib/Lib.csproj
            {{Editor.Referencing("../app/App.csproj").Replace("/>", "ReferenceOutputAssembly='false' />", StringComparison.Ordinal)}}
            //// lib/A.tdl
            module A { public const c = 1; }
            //// lib/Pipes.lf
            MODULE Pipes; CONST Size* = 4; END Pipes.
            """);
        editor.Type("app/B.tdl", "module B { import A; const d = A.c; }");
        editor.Type("app/L.lf", "MODULE L; IMPORT Pipes; CONST Twice = 2 * Pipes.Size; END L.");
        editor.Expect("app/B.tdl");
        editor.Expect("app/L.lf");
        editor.Type("lib/A.tdl", "module A { public const c = z; }");
        Assert.EndsWith("If it is in the project 'Lib', correct the errors there first.", $"{editor.Expect("app/B.tdl", UnknownModule)[0]!["message"]}");
    }

    [TestMethod]
    public void APackageNeedsARestore()
    {
        using var editor = new Editor("""
            //// app/App.csproj
            <Project><ItemGroup><PackageReference Include="Parts" Version="1.0.0" /></ItemGroup></Project>
            """);
        editor.Type("app/B.tdl", "module B { import A; const d = A.c; e = A.z; }");
        Assert.EndsWith("run 'dotnet restore' first.", $"{editor.Expect("app/B.tdl", UnknownModule)[0]!["message"]}");

        var library = new TestProject("//// A.tdl\nmodule A { public const c = 1; }");
        Directory.CreateDirectory(editor["cache/parts/1.0.0/lib"]);
        using (var assembly = File.Create(editor["cache/parts/1.0.0/lib/Parts.dll"]))
        {
            Assert.IsTrue(library.Output.Emit(assembly).Success);
        }

        editor.Write("app/obj/project.assets.json", $$"""
            {
              "targets": { "net10.0": { "Parts/1.0.0": { "type": "package", "compile": { "lib/Parts.dll": { } } } } },
              "libraries": { "Parts/1.0.0": { "path": "parts/1.0.0" } },
              "packageFolders": { {{JsonSerializer.Serialize(editor["cache"])}}: { } }
            }
            """);
        Assert.Contains("'z' in module 'A'", $"{editor.Expect("app/B.tdl", UnknownName)[0]!["message"]}");
        Assert.Contains("its source is not in this project", $"{editor.Ask("rename", "app/B.tdl", "A.¦c", "x")["error"]!["message"]}");
    }

    [TestMethod]
    public void RacesAndWarningsFollowTheProjectsSettings()
    {
        using var editor = new Editor($"//// App.csproj\n{Editor.Project}");
        editor.Type("P.xg", Racy);
        editor.Type("M.tdl", "module M { task t { uses f(); } }");
        Assert.AreEqual(1, (int)editor.Expect("P.xg", Race)[0]!["severity"]!);
        Assert.AreEqual(2, (int)editor.Expect("M.tdl", "GIO8003")[0]!["severity"]!);
        Assert.IsNull(editor.About("giotto/preview", "M.tdl"));
        const string Settings = "<GiottoAllowRaces>true</GiottoAllowRaces><NoWarn>$(NoWarn);GIO8003</NoWarn>";
        editor.Write("App.csproj", $"<Project><PropertyGroup>{Settings}</PropertyGroup></Project>");
        editor.Expect("M.tdl");
        Assert.IsNotNull(editor.About("giotto/preview", "M.tdl"));
    }

    [TestMethod]
    public async Task ASearchThatNeverEndsDoesNotHoldUpTyping()
    {
        using var end = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using var published = new BlockingCollection<PublishedDiagnostics>();
        var searching = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var workspace = new Workspace();
        var publisher = new DiagnosticPublisher(workspace, found => Task.Run(() => published.Add(found)), _ => { })
        {
            Search = (_, _) =>
            {
                searching.SetResult();
                end.Token.WaitHandle.WaitOne();
            },
        };
        _ = publisher.RunAsync(end.Token);
        workspace.Open(new TextDocument("untitled:P.xg", 1, Text: Racy));
        publisher.Wake();
        await searching.Task.WaitAsync(end.Token);
        workspace.Change(new ChangeParams(new TextDocument("untitled:P.xg", 2), [new ContentChange(Racy.Replace("n = i", "n = z", StringComparison.Ordinal))]));
        publisher.Wake();
        Assert.AreEqual(UnknownName, published.GetConsumingEnumerable(end.Token).First(found => found.Version == 2).Diagnostics.Single().Code);
        await end.CancelAsync();
    }

    [TestMethod]
    public void LinguaFrancaGetsAnErrorOnlyWhereItWouldFailABuild()
    {
        const string Text = "// A reactor.\ntarget C;\nmain reactor Hello {\n  reaction(startup) {= printf(\"Hello\"); =}\n}";
        using var editor = new Editor($"//// app/App.csproj\n{Editor.Project}");
        editor.Type("src/Hello.lf", Text);
        editor.Type("app/Hello.lf", Text);
        editor.Expect("app/Hello.lf", "GIO1013");
        editor.Expect("src/Hello.lf");
    }

    [TestMethod]
    [DataRow("counter.tdl", "counter(limit in event class idle)")]
    [DataRow("Module.xg", "Module(in class idle(r n))")]
    [DataRow("Idle.easm", "in event class ref new")]
    [DataRow("System.lf", "System(in class)")]
    public void EveryLanguageHasAnOutline(string name, string expected)
    {
        static string Show(JsonNode? symbols) => string.Join(
            ' ', symbols!.AsArray().Select(item => $"{item!["name"]}({Show(item["children"])})".Replace("()", "", StringComparison.Ordinal)));

        using var editor = new Editor("");
        editor.Type(name, FourLanguages.Sources.Single(source => source.Name == name).Text);
        Assert.AreEqual(expected, Show(editor.About("textDocument/documentSymbol", name)));
    }

    [TestMethod]
    public void FormattingEditsOnlyWhiteSpace()
    {
        const string Text = "\uFEFF\r\nmodule  M{/*😀*/const a=1;\r\n}";
        using var editor = new Editor("");
        editor.Type("M.tdl", Text);
        var edits = editor.About("textDocument/formatting", "M.tdl")!;
        Assert.AreEqual("\uFEFFmodule M { /*😀*/\r\n  const a = 1;\r\n}\r\n", Editor.Apply(Text, edits));
        Assert.AreEqual("", string.Concat(edits.AsArray().Select(edit => $"{edit!["newText"]}")).Trim(' ', '\r', '\n', '\uFEFF'));
        editor.Type("M.tdl", "module  M {");
        Assert.IsNull(editor.About("textDocument/formatting", "M.tdl"));
    }

    [TestMethod]
    public void ThePreviewIsTheReportOfTheUnsavedTexts()
    {
        const string Unsaved = "module A { public const c = 1; task fresh [1ms] { uses f(); } start mode m [5ms] { task [1] fresh(); } }";
        using var editor = new Editor(TwoFiles.Replace(Editor.Project, "<Project><PropertyGroup><GiottoCores>3</GiottoCores></PropertyGroup></Project>", StringComparison.Ordinal));
        editor.Type("A.tdl", Unsaved);
        var html = $"{editor.About("giotto/preview", "sub/B.tdl")!["html"]}";
        editor.Write("A.tdl", Unsaved);
        Assert.AreEqual(0, Tool.Run(["report", editor["App.csproj"], "-o", editor["r.html"]], TextWriter.Null, TextWriter.Null));
        Assert.AreEqual(File.ReadAllText(editor["r.html"]), html);
        Assert.Contains("A.fresh", html);
        editor.Type("A.tdl", "module A {");
        Assert.IsNull(editor.About("giotto/preview", "sub/B.tdl"));
    }

    [TestMethod]
    public void WrongRequestsGetErrorsAndTheServerGoesOn()
    {
        using var editor = new Editor(TwoFiles);
        int? Code(string method, object? parameters) => (int?)editor.Client.Ask(method, parameters)["error"]?["code"];

        Assert.AreEqual(-32601, Code("textDocument/codeLens", null));
        Assert.AreEqual(-32600, Code("initialize", new { capabilities = new { } }));
        Assert.AreEqual(-32602, Code("textDocument/hover", new { textDocument = new { uri = editor.UriOf("A.tdl") } }));
        Assert.AreEqual(-32602, Code("textDocument/hover", new { textDocument = 3 }));
        editor.Client.Notify("textDocument/didChange", new { textDocument = new { uri = editor.UriOf("A.tdl") } });
        Assert.IsNull(editor.About("textDocument/documentSymbol", "absent.tdl"));
        Assert.IsNull(editor.About("textDocument/documentSymbol", "App.csproj"));
        Assert.IsNotNull(editor.About("textDocument/documentSymbol", "A.tdl"));
    }
}
