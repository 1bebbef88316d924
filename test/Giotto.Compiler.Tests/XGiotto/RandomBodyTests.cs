using Giotto.Compiler.Source;
using Giotto.Compiler.Tests.Support;
using Giotto.XGiotto;

namespace Giotto.Compiler.Tests.XGiotto;

/// <summary>Random task bodies must give the same trace as C# and as F code, faults and their places included.</summary>
[TestClass]
public sealed class RandomBodyTests
{
    [TestMethod]
    public void BothBackEndsGiveTheSameTrace()
    {
        var texts = Enumerable.Range(0, Mutations.Rounds(150)).Select(seed => new Writer(new Random(seed)).Program($"P{seed}")).ToList();
        var compiled = new TestProject([.. texts.Select(text => new SourceFile($"{texts.IndexOf(text)}/P.xg", text))])
            .LoadModules().ToDictionary(module => module.Name);
        var traces = texts.Select((text, seed) =>
        {
            var interpreted = Runs.Trace(new InterpretedProgram(Compile.Program(text).Code), 6_000, []);
            Lines.AreEqual(interpreted, Runs.Trace(compiled[$"P{seed}"], 6_000, []), text);
            return interpreted;
        }).ToList();
        Assert.IsInRange(texts.Count / 20, texts.Count / 2, traces.Count(trace => trace[^1].Contains("GIO5007", StringComparison.Ordinal)));
    }

    [TestMethod]
    [DataRow("while (i < 4) { v[i] = 1; i++ }", 0)]
    [DataRow("while (i <= 4) { v[i] = 1; i++ }", 1)]
    [DataRow("while (i < 4) { i++; v[i] = 1 }", 1)]
    [DataRow("while (i < 4) { v[i] = 1; i = i + n }", 1)]
    [DataRow("i = 3; while (!(i < 1)) { v[i] = v[i - 1]; i = i - 1 }", 0)]
    [DataRow("i = 3; while (i >= 0) { v[i] = v[i - 1]; i = i - 1 }", 1)]
    [DataRow("while (i < 4) { n = i; while (n > 0) { v[n] = v[n - 1]; n = n - 1 } i++ }", 0)]
    [DataRow("v[n] = 1; v[n] = v[3 - n]", 1)]
    [DataRow("if ((n >= 0) & (4 > n)) v[n] = 1; else v[n] = 2;", 1)]
    [DataRow("if ((n >= 0) | (n < 4)) v[n] = 1;", 1)]
    [DataRow("if ((n > 9) & (v[n] > 0)) i = 0; v[n] = 1", 2)]
    [DataRow("if (n > 0) { n = n + 2147483647; if (n < 4) v[n] = 1; }", 1)]
    [DataRow("if ((n >= 0) & (n < 2)) v[2 * n + 1] = v[3 * n + 1];", 1)]
    public void OnlyIndexesThatCannotFailLoseTheirCheck(string body, int checks)
    {
        var project = new TestProject($"//// P.xg\nprogram P {{ type V array 4 of int; task t(int n) output (V v) var (int i) {{ {body} }} }}");
        Assert.HasCount(checks + 1, project.Generated("P.xg.g.cs").Split("XgDefinition.Index("));
    }

    [TestMethod]
    public void MutatedProgramsGiveErrorsOrBuild()
    {
        var random = new Random(6);
        var seeds =
            new[] { ("Listings", "XGiotto.case"), ("Glue", "XGiotto.case"), ("Diagnostics", "XGiottoData.case"), ("Diagnostics", "XGiottoReactions.case") }
            .SelectMany(item => new Baseline(item.Item1, item.Item2).Sources).Where(file => file.Path.EndsWith(".xg", StringComparison.Ordinal)).ToList();
        var built = new List<SourceFile>();
        for (var round = 0; round < Mutations.Rounds(3_000); round++)
        {
            var file = new SourceFile("P.xg", Mutations.Mutate(seeds[round % 2 == 0 ? round % 3 : random.Next(seeds.Count)].Text, random));
            var result = Compiler.XGiotto.XgCompiler.Translate(file);
            Assert.AreEqual(result.Program is null, result.Diagnostics.Any(item => item.Problem.IsError), file.Text);
            built.AddRange(result.Program is null ? [] : [file]);
        }

        Assert.IsGreaterThan(30, built.Count);
        Assert.AreEqual("", string.Concat(built.Take(Mutations.Rounds(30))
            .SelectMany(file => new TestProject([file]).CSharpProblems().Select(problem => $"{problem}\n{file.Text}"))));
    }

    [TestMethod]
    [DataRow("task t() var (int i) { i = ", "(", "GIO1010")]
    [DataRow("task t() var (int i) { i = ", "-", "GIO1010")]
    [DataRow("task t() var (int i) { ", "if (true) ", "GIO1010")]
    [DataRow("task t() var (int i) { i = ", "1 + ", "GIO1011")]
    [DataRow("task t() var (int i) { i = i", ".x", "GIO1011")]
    [DataRow("port int p = ", "{", "GIO1010")]
    [DataRow("{", "begin react { ", "GIO1010")]
    public void DepthIsLimited(string start, string piece, string code)
    {
        // As little stack as a compiler host gives its threads.
        var codes = "";
        var file = new SourceFile("P.xg", $"program P {{ {start}{string.Concat(Enumerable.Repeat(piece, 20_000))} 1; }} }}");
        var thread = new Thread(() => codes = string.Concat(Compile.Diagnostics([file])), 1 << 20);
        thread.Start();
        thread.Join();
        Assert.Contains(code, codes);
    }

    [TestMethod]
    public void NamedBlocksCannotMultiplyWithoutBound()
    {
        var blocks = Enumerable.Range(0, 40).Select(index => $"react r{index} {{ begin react r{index + 1} until [1] || react r{index + 1} until [1] end }}");
        Assert.Contains("GIO2116",
            string.Concat(Compile.Diagnostics([new("P.xg", $"program P {{ {string.Concat(blocks)} react r40 {{ }} {{ begin react r0 until [1] end }} }}")])));
    }

    private sealed class Writer(Random random)
    {
        public string Program(string name) => $$"""
            program {{name}} {
              type flags array 3 of bool; cell record { bool on; real x; flags f; int k; } grid array 2 of cell;
              port int pi = {{random.Next()}}; real pr = 1.25; grid pg; cell pc = {true, -2.5, {false, true, false}, 7};
              task t(int a, cell c) output (int i, real r, grid g) var (int k0, int k1, bool b, cell d) {
            {{Statements(2)}}
              }
              { loop react { release t(pi + time, pc)(pi, pr, pg) } until [1] end }
            }
            """;

        private string Pick(params string[] choices) => choices[random.Next(choices.Length)];

        private string Either(int depth, Func<string> leaf, params Func<string>[] nodes) =>
            depth == 0 || random.Next(4) == 0 ? leaf() : nodes[random.Next(nodes.Length)]();

        private string Statements(int depth) => string.Join('\n', Enumerable.Range(0, random.Next(1, 6)).Select(_ => random.Next(depth == 0 ? 5 : 7) switch
        {
            0 => $"{Pick("i", "a", $"{Cell()}.k")} = {Integer(3)};",
            1 => $"{Pick("r", $"{Cell()}.x")} = {Pick(Real(3), Integer(1))};",
            2 => $"{Pick("b", $"{Cell()}.on", $"{Cell()}.f[{Index()}]")} = {Truth(2)};",
            3 => random.Next(2) == 0 ? $"{Cell()} = {Cell()};" : $"{Cell()}.f = {Cell()}.f;",
            4 => $"{Cell()}.k++;",
            5 => $"if ({Truth(2)}) {{ {Statements(depth - 1)} }} {Pick("", $"else {{ {Statements(depth - 1)} }}")}",
            _ => $"k{depth - 1} = 0; while ((k{depth - 1} < 2) & {Pick("true", Truth(1))}) {{ {Statements(depth - 1)} k{depth - 1}++ }} k{depth - 1} = 1;",
        }));

        private string Index() => random.Next(20) == 0 ? Pick("a", "3", "k0 - 1", "k0 + k1", "2 * k1") : Pick("0", "1", "k0", "k1", "1 - k0");

        private string Cell() => Pick("c", "d", $"g[{Index()}]");

        private string Integer(int depth) => Either(
            depth,
            () => Pick("a", "i", $"{Cell()}.k", "0", "-3", "2147483647", "-2147483648", $"{random.Next()}"),
            () => $"({Integer(depth - 1)} {Pick("+", "-", "*")} {Integer(depth - 1)})",
            () => $"{Integer(depth - 1)} - {Integer(depth - 1)} * {Integer(depth - 1)}",
            () => $"- {Integer(depth - 1)}");

        private string Real(int depth) => Either(
            depth,
            () => Pick("r", $"{Cell()}.x", "0.1", "-0.0", "3.", "123456.789", "0.000001"),
            () => $"({Real(depth - 1)} {Pick("+", "-", "*", "/")} {Pick(Real(depth - 1), Integer(depth - 1))})",
            () => $"{Integer(depth - 1)} / {Integer(depth - 1)}",
            () => $"-({Real(depth - 1)})");

        private string Truth(int depth) => Either(
            depth,
            () => Pick("b", "true", "FALSE", $"{Cell()}.on", $"{Cell()}.f[{Index()}]"),
            () => $"({Pick(Integer(1), Real(1))} {Pick("==", "!=", "<", "<=", ">", ">=")} {Pick(Integer(1), Real(1))})",
            () => $"({Truth(depth - 1)} {Pick("&", "|", "==", "!=")} {Truth(depth - 1)})",
            () => $"!{Truth(depth - 1)}");
    }
}
