using System.Text;
using System.Text.RegularExpressions;
using Giotto.Compiler.Parsing;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl.Formatting;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.Compiler.Tests.Analysis;
using Giotto.Compiler.Tests.RandomPrograms;
using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests.Editing;

[TestClass]
public sealed partial class FormatterTests
{
    private const string Untidy = "module  M{ // für später\nconst a=1 ;\n}";
    private const string Tidy = "module M {   // für später\n  const a = 1;\n}\n";

    private static readonly string[] Gaps =
    [
        " ", " ", " ", " ", " ", " ", " ", " ", "  ", "\t", "\u00A0", "\n", "\n", "\r\n", "\r", "\n\n\n  ",
        " /* a */ ", "/*b*/", " // c  \n", "\n// d\n", "\n\n/* e\n    f */ ", " /* g */ // h\n\n// it's\n", "\n#pragma warning disable GIO8002\n",
    ];

    [TestMethod]
    public void ItHasTheStyleOfTheSamples() => AssertFormats(
        """


        // About it.
           module a . M
        {

        import x.y{ A as B,C } ;
        const low=- 1 ;
        period = 10 ms;// ten
            c='x  y' ;  // a letter


        sensor double s uses Io . read[ pin  3 ];
        task t[ wcet = 1ms,overrun=skip ]{input double a ;int b; output double o:=0
        ;uses f ( a,b , o ) ; }
        task small{uses g();}
        instance left=Wheel(motor=0,
        gain=2);
        // The only mode.
        start
        mode m[period=period]{ task [ 1 ]t(s,-1);[2] small ( ) ;
        mode[1]if!(s<=low)&&
        ok(s)then n{x:=1;};

        // The end.

        }
        mode n [1s]{
        }}
        """,
        """
        // About it.
        module a.M {
          import x.y { A as B, C };
          const
            low = -1;
            period = 10ms;   // ten
            c = 'x  y';      // a letter

          sensor double s uses Io.read [ pin  3 ];

          task t [wcet=1ms, overrun=skip] {
            input double a; int b;
            output double o := 0;
            uses f(a, b, o);
          }

          task small { uses g(); }
          instance left = Wheel(motor = 0,
                                gain = 2);

          // The only mode.
          start mode m [period=period] {
            task
              [1] t(s, -1);
              [2] small();
            mode [1] if !(s <= low) &&
                ok(s) then n { x := 1; };

            // The end.
          }

          mode n [1s] { }
        }
        """);

    [TestMethod]
    public void ABlockLeavesItsLineOnlyWhenThatIsTooLong()
    {
        var name = new string('n', 84);
        var fitting = $"  task {name} {{ input int i; uses f(i); }}";
        Assert.AreEqual(119, fitting.Length);
        AssertFormats($"module M {{\n{fitting.Replace("task ", "task x")}\n}}", $"module M {{\n{fitting.Replace("task ", "task x")}\n}}");
        AssertFormats(
            $"module M {{ {fitting.Replace("task ", "task xx")} }}",
            $"module M {{\n  task xx{name} {{\n    input int i;\n    uses f(i);\n  }}\n}}");
    }

    [TestMethod]
    public void LinesAreNotJoinedWhereTwoQuotesWouldBecomeAString() =>
        AssertFormats("module M { sensor int s [it's]\n; // Bob's\n}", "module M {\n  sensor int s [it's]\n      ;   // Bob's\n}");

    [TestMethod]
    public void ScrambledProgramsKeepTheirECodeAndCommentsAndAreThenStable()
    {
        var random = new Random(18);
        var compared = 0;
        foreach (var program in Programs())
        {
            foreach (var wildness in (double[])[0, 0.05, 1])
            {
                var scrambled = program.Select(file => new SourceFile(file.Path, Scramble(file.Text, wildness, random))).ToList();
                var formatted = scrambled.ConvertAll(file => new SourceFile(file.Path, TdlFormatter.Format(file).Text ?? file.Text));
                foreach (var (before, after) in scrambled.Zip(formatted).Where(pair => TdlFormatter.Format(pair.First).Text is not null))
                {
                    Assert.AreEqual(after.Text, TdlFormatter.Format(after).Text, before.Text);
                    Assert.AreEqual(Spaces().Replace(before.Text, ""), Spaces().Replace(after.Text, ""), before.Text);
                    Lines.AreEqual(Comments(before.Text), Comments(after.Text), before.Text);
                }

                var expected = Compile.Tdl(scrambled);
                var actual = Compile.Tdl(formatted);
                Lines.AreEqual(expected.Diagnostics.Select(item => item.Problem.Code), actual.Diagnostics.Select(item => item.Problem.Code));
                Lines.AreEqual(
                    expected.Modules.Select(module => Convert.ToHexString(module.Bytes)),
                    actual.Modules.Select(module => Convert.ToHexString(module.Bytes)),
                    string.Concat(scrambled.Select(file => file.Text)));
                compared += expected.Modules.Count;
            }
        }

        Assert.IsGreaterThan(400, compared);
    }

    [TestMethod]
    public void TheSamplesTheTemplatesAndTheManualAreFormatted()
    {
        var exit = Cli.Tool.Run(["format", "--check", Repository.PathOf("samples"), Repository.PathOf("Templates")], Console.Out, Console.Error);
        Assert.AreEqual(0, exit, "Run 'giotto format samples Templates'.");
        var examples = Directory.GetFiles(Repository.PathOf("docs"), "*.md").Append(Repository.PathOf("README.md"))
            .SelectMany(page => Example().Matches(File.ReadAllText(page))).Select(match => match.Groups[1].Value).ToList();
        Assert.IsNotEmpty(examples);
        examples.ForEach(example => Assert.AreEqual(example, TdlFormatter.Format(new SourceFile("M.tdl", example)).Text));
    }

    [TestMethod]
    [DataRow("plain")]
    [DataRow("mark")]
    [DataRow("utf-16")]
    [DataRow("utf-16 big-endian")]
    [DataRow("utf-16 unmarked")]
    [DataRow("cr")]
    [DataRow("crlf")]
    [DataRow("latin")]
    public void AFileKeepsItsEncodingAndLineEnds(string form)
    {
        byte[] Save(string text) => form == "latin" ? Encoding.Latin1.GetBytes(text) : SavedForms.Save(text, form);

        using var tool = new ToolFolder();
        File.WriteAllBytes(tool["M.tdl"], Save(Untidy));
        tool.Succeeds("format @M.tdl");
        CollectionAssert.AreEqual(Save(Tidy), File.ReadAllBytes(tool["M.tdl"]));
    }

    [TestMethod]
    public void AFileOfMixedEncodingsIsLeftAlone()
    {
        using var tool = new ToolFolder();
        byte[] mixed = [.. Encoding.UTF8.GetBytes(Untidy + "// äöü"), 0xFC, 0x0A];
        File.WriteAllBytes(tool["M.tdl"], mixed);
        var (exit, output, _) = tool.Run("format @M.tdl");
        Assert.AreEqual(2, exit);
        Assert.Contains("GIO0002: The file cannot be written: its encoding is mixed", output);
        CollectionAssert.AreEqual(mixed, File.ReadAllBytes(tool["M.tdl"]));
    }

    [TestMethod]
    public void CheckingChangesNothingAndSyntaxErrorsSpareOnlyTheirFile()
    {
        const string Broken = "module  B { const = 1; }";
        using var tool = new ToolFolder().With("M.tdl", Untidy).With("P.xg", "program  P { }");
        Assert.AreEqual((1, $"{tool["M.tdl"]} is not formatted.{Environment.NewLine}", ""), tool.Run("format --check @."));
        Assert.AreEqual(Untidy, File.ReadAllText(tool["M.tdl"]));

        var (exit, output, _) = tool.With("B.tdl", Broken).Run("format @.");
        Assert.AreEqual(1, exit);
        Assert.Contains($"{tool["B.tdl"]}(1,19): error GIO1001", output);
        Assert.Contains($"{tool["B.tdl"]} is left as it is", output);
        Lines.AreEqual([Broken, Tidy, "program  P { }"], ((string[])["B.tdl", "M.tdl", "P.xg"]).Select(name => File.ReadAllText(tool[name])));
        Assert.AreEqual((0, "", ""), tool.Run("format --check @M.tdl @P.xg"));
        Assert.AreEqual(2, tool.Run("format @absent.tdl").Exit);
        Assert.AreEqual(2, tool.With("notes.txt", "").Run("format @notes.txt").Exit);
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux | OperatingSystems.OSX)]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public void ALinkStaysALinkAndItsFileKeepsItsPermissions()
    {
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        using var tool = new ToolFolder().With("real.tdl", Untidy);
        File.SetUnixFileMode(tool["real.tdl"], Private);
        File.CreateSymbolicLink(tool["link.tdl"], "real.tdl");
        tool.Succeeds("format @link.tdl");
        Assert.AreEqual("real.tdl", new FileInfo(tool["link.tdl"]).LinkTarget);
        Assert.AreEqual((Tidy, Private), (File.ReadAllText(tool["real.tdl"]), File.GetUnixFileMode(tool["real.tdl"])));
    }

    private static void AssertFormats(string text, string expected)
    {
        var result = TdlFormatter.Format(new SourceFile("M.tdl", text.ReplaceLineEndings("\n")));
        Assert.AreEqual(expected.ReplaceLineEndings("\n") + "\n", result.Text, string.Join('\n', result.Errors));
    }

    private static IEnumerable<List<SourceFile>> Programs()
    {
        IEnumerable<IEnumerable<SourceFile>> programs =
        [
            .. Enumerable.Range(1, Mutations.Rounds(30)).Select(seed => TdlWriter.Write(new ProgramGenerator(seed, RandomCase.End).Generate())),
            .. Directory.GetDirectories(Repository.PathOf("samples"))
                .Select(folder => Directory.GetFiles(folder, "*.tdl").Select(path => new SourceFile(path, File.ReadAllText(path)))),
            .. Directory.GetFiles(Baseline.Folder(""), "*.case", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
                .Select(path => new Baseline("", path).Sources),
        ];
        return programs.Select(files => files.Where(file => file.Path.EndsWith(".tdl", StringComparison.Ordinal)).ToList());
    }

    // A unit must stay on the line of its number.
    private static string Scramble(string text, double wildness, Random random)
    {
        var scrambled = new StringBuilder();
        Token? last = null;
        foreach (var token in TdlLexer.Tokenize(text))
        {
            var mayChange = last?.Kind != TokenKind.Number || token.Kind != TokenKind.Name;
            var gap = text[(last?.Span.End ?? 0)..token.Span.Start];
            scrambled.Append(mayChange && random.NextDouble() < wildness ? Gaps[random.Next(Gaps.Length)] : gap).Append(token.Text);
            last = token;
        }

        return scrambled.ToString();
    }

    private static IEnumerable<string> Comments(string text) =>
        CommentOrString().Matches(text.ReplaceLineEndings("\n")).Select(match => match.Value.TrimEnd());

    [GeneratedRegex(@"[\s\uFEFF\u200B]+")]
    private static partial Regex Spaces();

    [GeneratedRegex("""(//|#pragma).*|/\*(.|\n)*?\*/|"[^"\n]*"|'[^'\n]*'""")]
    private static partial Regex CommentOrString();

    [GeneratedRegex(@"```tdl\r?\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();
}
