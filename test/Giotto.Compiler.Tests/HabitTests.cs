using Giotto.Compiler.Source;
using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests;

/// <summary>
/// Each case has a correct program, and a file of edits <c>right => wrong</c>. Its baseline has the first error of each.
/// </summary>
[TestClass]
public sealed class HabitTests
{
    public static IEnumerable<object[]> Cases => Baseline.In("Habits");

    [TestMethod]
    [DynamicData(nameof(Cases))]
    public void EachMistakeIsToldWhatToWrite(string name)
    {
        var baseline = new Baseline("Habits", name);
        var program = baseline.Sources[0];
        Assert.IsEmpty(Compile.Diagnostics([program]));
        var advice = Lines.Of(baseline.Sources[1].Text).Select(edit =>
        {
            var sides = edit.Replace("\\n", "\n").Split(" => ", 2);
            var at = program.Text.IndexOf(sides[0], StringComparison.Ordinal);
            var text = program.Text.Remove(at, sides[0].Length).Insert(at, sides[1]);
            var problem = Compile.Diagnostics([new SourceFile(program.Path, text)]).First().Problem;
            Assert.DoesNotMatchRegex("^Expected .*, but found [^.]*\\.$", problem.Message, edit);
            return $"{edit}\n  {problem.Code}: {problem.Message}\n";
        });
        baseline.CompareOutput("advice", string.Concat(advice));
    }

    [TestMethod]
    [DataRow("// A greeting.\ntarget C;\nmain reactor { timer t(0, 1 sec); reaction(t) {= printf(\"hi\"); =} }", 2)]
    [DataRow("target Python {\n  timeout: 1 sec\n}\nreactor A { }", 1)]
    public void AProgramOfLinguaFrancaGetsOneError(string text, int line)
    {
        var error = Compile.Diagnostics([new SourceFile("Hello.lf", text)]).Single();
        Assert.AreEqual(("GIO1013", line), (error.Problem.Code, error.Start.Line));
    }

    [TestMethod]
    public void TheOrderOfSectionsChangesNoECode()
    {
        var random = new Random(6);
        string Join(bool shuffles, params string[] parts) => string.Join('\n', parts.OrderBy(_ => shuffles ? random.Next() : 0));
        byte[][] Build(bool shuffles)
        {
            var task = Join(shuffles, "input Level x;", "output Level y := top;", "state int n := start0;", "uses step(x, y, n);");
            var mode = Join(shuffles, "task [1] step(level);", "actuator [1] valve := step.y;", "mode [1] if level > top then off;");
            var module = Join(
                shuffles,
                "import Pump;",
                "parameter int start0 = 3; int budget = 20;",
                "const top = 9;",
                "type Level = int;",
                "sensor Level level;",
                "actuator Level valve := start0;",
                $"task step [wcet=budget] {{ {task} }}",
                "instance left = Pump(wanted = level);",
                $"start mode on [10ms] {{ {mode} }} mode off [1s] {{ }}");
            SourceFile[] files = [new("Tank.tdl", $"module Tank {{ {module} }}"), new("Pump.tdl", "template Pump { input int wanted; }")];
            Assert.AreEqual("", string.Concat(Compile.Diagnostics(files)), module);
            return [.. Compile.Files(files)];
        }

        var expected = Build(shuffles: false).Select(Convert.ToHexString).ToList();
        for (var round = 0; round < Mutations.Rounds(60); round++)
        {
            Lines.AreEqual(expected, Build(shuffles: true).Select(Convert.ToHexString));
        }
    }
}
