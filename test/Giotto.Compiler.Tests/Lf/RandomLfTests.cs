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
    [DataRow(Hazard.Waiting, CheckVerdict.Deadlock)]
    [DataRow(Hazard.Messages, CheckVerdict.AssertionFailed)]
    [DataRow(Hazard.SecondChannel, CheckVerdict.AssertionFailed)]
    [DataRow(Hazard.DeviceMemory, CheckVerdict.AssertionFailed)]
    [DataRow(Hazard.LateChannel, CheckVerdict.Trap)]
    public void TheReductionAgreesWithTheFullSearch(Hazard hazard, CheckVerdict fault)
    {
        var generator = new ConcurrentPrograms(hazard, new Random(11));
        var sources = Enumerable.Range(0, Mutations.Rounds(30)).Select(index => generator.Generate($"R{index}")).ToList();
        var seen = new HashSet<CheckVerdict>();
        var savedStates = 0L;
        foreach (var (module, source) in Load(sources).Zip(sources))
        {
            var reduced = Verify([module]);
            var full = Verify([module], options => options.Reduces = false);
            Assert.AreEqual(full.Verdict, reduced.Verdict, $"{reduced}\n{full}\n{source}");
            seen.Add(reduced.Verdict);
            if (reduced.Verdict == CheckVerdict.Verified)
            {
                // What the scheduler does is one of the ways that the checker explores.
                Assert.AreEqual("", Run([module]), source);
                savedStates += full.States - reduced.States;
            }
        }

        CollectionAssert.AreEquivalent(new[] { CheckVerdict.Verified, fault }, seen.ToList());
        Assert.IsGreaterThan(0, savedStates);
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
}
