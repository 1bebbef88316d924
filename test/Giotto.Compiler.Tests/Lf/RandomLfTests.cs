using Giotto.Compiler.Source;
using Giotto.Compiler.Tests.Support;
using static Giotto.Compiler.Tests.Lf.Programs;

namespace Giotto.Compiler.Tests.Lf;

[TestClass]
public sealed class RandomLfTests
{
    private static readonly (string Name, long Least, long Most)[] Integers =
        [("INT8", -128, 127), ("INT16", -32768, 32767), ("INT32", int.MinValue, int.MaxValue),
            ("UINT8", 0, 255), ("UINT16", 0, 65535), ("UINT32", 0, uint.MaxValue)];

    [TestMethod]
    public void TheReductionAgreesWithTheFullSearch()
    {
        var random = new Random(11);
        List<string> sources = [.. Enumerable.Range(0, Mutations.Rounds(80)).Select(index => Concurrent($"R{index}", random))];
        var (seen, saved) = (new HashSet<CheckVerdict>(), 0L);
        foreach (var (module, source) in Load(sources).Zip(sources))
        {
            var (reduced, full) = (Verify([module]), Verify([module], options => options.Reduces = false));

            // Where a program can fail in several ways, which is nearest depends on the size of a step.
            var hasOneWay = !source.Contains("ASSERT", StringComparison.Ordinal) || source.Contains("IDLE", StringComparison.Ordinal);
            Assert.IsTrue(
                reduced.Verdict == full.Verdict || (!hasOneWay && reduced.Schedule is not null && full.Schedule is not null), $"{reduced}\n{full}\n{source}");

            // And what the scheduler does is one of the ways that the checker explores.
            Assert.IsTrue(reduced.Verdict != CheckVerdict.Verified || Run([module]).Length == 0, source);
            saved += reduced.Verdict == CheckVerdict.Verified ? full.States - reduced.States : 0;
            seen.Add(reduced.Verdict);
        }

        Assert.IsTrue(seen.SetEquals([CheckVerdict.Verified, CheckVerdict.Deadlock, CheckVerdict.AssertionFailed]) && saved > 0, string.Join(' ', seen));
    }

    [TestMethod]
    public void ArithmeticIsExactOrTraps()
    {
        var (random, cases) = (new Random(12), new List<(string Source, string Expected)>());
        while (cases.Count < Mutations.Rounds(250))
        {
            var (type, least, most) = Integers[random.Next(Integers.Length)];
            long Pick() => random.Next(3) == 0 ? random.GetItems([least, least + 1, most - 1, most], 1)[0] : Math.Max(least, random.Next(-9, 17));
            var (a, b, sign) = (Pick(), Pick(), random.GetItems(["+", "-", "*", "DIV", "MOD"], 1)[0]);
            var quotient = b == 0 ? 0 : decimal.Floor((decimal)a / b);
            var exact = sign switch { "+" => a + b, "-" => a - b, "*" => (decimal)a * b, "DIV" => quotient, _ => a - (b * quotient) };
            var (isZero, form) = (b == 0 && sign.Length > 1, random.Next(3));
            var operation = FormattableString.Invariant($"{(form == 0 ? $"({a})" : "a")} {sign} {(form == 1 && !isZero ? $"({b})" : "b")}");
            cases.Add((
                FormattableString.Invariant(
                    $"MODULE A{cases.Count}; IMPORT Out; VAR a, b : {type}; BEGIN a := {a}; b := {b}; Out.Int({operation}) END A{cases.Count}."),
                isZero ? "divides by zero" : exact < least || exact > most ? "overflows" : FormattableString.Invariant($"^{exact}$")));
        }

        foreach (var (module, (source, expected)) in Load(cases.Select(item => item.Source)).Zip(cases))
        {
            Assert.MatchesRegex(expected, Run([module]), source);
        }
    }

    [TestMethod]
    public void MutatedSourcesGiveErrorsOrCSharpThatCompiles()
    {
        List<string> sources =
        [
            .. Directory.GetFiles(Repository.PathOf("test", "Giotto.Compiler.Tests", "Lf", "Models"), "*.lf").Order().Select(File.ReadAllText),
            File.ReadAllText(Repository.PathOf("samples", "Serial", "Uart.lf")),
            .. new Baseline("Glue", "Lf.case").Sources.Concat(new Baseline("Diagnostics", "Lf.case").Sources)
                .Where(file => file.Path.EndsWith(".lf", StringComparison.Ordinal))
                .Select(file => file.Text),
        ];
        var (random, accepted) = (new Random(13), 0);
        for (var round = 0; round < Mutations.Rounds(1_200); round++)
        {
            var file = new SourceFile("M.lf", Mutations.Mutate(sources[round % sources.Count], random));
            var compiler = Compile.All([file]).Compiler;
            Assert.IsTrue(compiler.HasErrors || compiler.LfModules.Count == 1, file.Text);
            Assert.IsTrue(compiler.Diagnostics.All(item => item.Span.End <= file.Text.Length && !item.Problem.Message.Contains("Expected ,")), file.Text);
            try
            {
                if (!compiler.HasErrors)
                {
                    accepted++;
                    _ = Verify(Cli.LfBuild.Load(compiler.LfModules), options => options.MaxStates = 200);
                }
            }
            catch (GiottoException error) when (error.Code == "GIO6008")
            {
                // A range no longer fits its input.
            }
        }

        Assert.IsGreaterThan(10, accepted);
    }

    // Processes that talk on two shared ports, of which one may be given a new channel meanwhile.
    private static string Concurrent(string name, Random random)
    {
        var (idle, asserts) = random.Next(3) switch { 0 => ("", false), 1 => ("(*$IDLE*) ", true), _ => ("", true) };
        string Port() => random.GetItems(["p", "q", "own"], 1)[0];
        string Guard() => random.Next(3) switch
        {
            0 => $"WHEN {Port()} ! v(x) & x < {random.Next(1, 4)} THEN x := 0",
            1 => $"WHEN {Port()} ? v(x) & x # {random.Next(3)} THEN",
            _ => $"WHEN {Port()} ? v(x) THEN",
        };
        string Command(int depth) => random.Next(depth > 0 ? 12 : 9) switch
        {
            0 or 1 => $"{idle}{Port()} ! v((x + 1) MOD 3)",
            2 or 3 => $"{idle}{Port()} ? v(x)",
            4 => $"{idle}SELECT {Guard()} {Guard()} END",
            5 => "x := 1",
            6 => "TIME ! TIMEOUT(1)",
            7 => random.Next(2) == 0 ? "NEW(q)" : "x := Turn(x)",
            8 => $"CREATE Once({Port()}, x)",
            9 => $"IF x = {random.Next(2)} THEN {Command(0)} ELSE {Command(0)} END",
            _ => $"i := 0; WHILE i < 2 DO {Command(0)}; INC(i) END",
        };
        string Last() => asserts ? $"; ASSERT(x # {random.Next(1, 3)})" : "";
        var processes = Enumerable.Range(0, random.Next(2, 4)).Select(index =>
            $"PROCESS P{index}(own : Line); VAR x, i : INT32; BEGIN {string.Join("; ", Enumerable.Range(0, random.Next(1, 4)).Select(_ => Command(1)))}{Last()} END P{index};").ToList();
        return $"""
            MODULE {name}; TYPE Line = [v(INT32)]; PORT p, q : Line;
            PROCESS Turn(x : INT32) : INT32; BEGIN RETURN 2 - x END Turn;
            PROCESS Once(to : Line; x : INT32); BEGIN {idle}to ! v(x) END Once;
            {string.Join('\n', processes)}
            BEGIN NEW(p); NEW(q); {string.Join("; ", processes.Select((_, index) => $"CREATE P{index}({(index % 2 == 0 ? "p" : "q")})"))} END {name}.
            """;
    }
}
