using Giotto.Cli;

namespace Giotto.Compiler.Tests;

[TestClass]
public sealed class ToolTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public void CheckPrintsEveryErrorWithItsPlace()
    {
        var path = _folder.Write("M.tdl", "module M {\n  const a = b;\n  sensor intt s;\n}");
        var (exit, output, _) = Run("check", path);
        Assert.AreEqual(1, exit);
        Lines.AreEqual(
            [$"{path}(2,13): error GIO2001: There is no constant 'b'. Declare it.",
                $"{path}(3,10): error GIO2001: There is no type 'intt'. Did you mean 'int'?"],
            Lines.Of(output));
    }

    [TestMethod]
    public void CompileThenDecode()
    {
        _folder.Write("a.tdl", "module x.A { public const c = 4; }");
        _folder.Write("b.tdl", "module B { import x.A; const d = A.c; }");
        Assert.AreEqual((0, "", ""), Run("compile", _folder["*.tdl"], _folder["a.tdl"], "-o", _folder["out"]));
        Lines.AreEqual(["B.ecode", "x.A.ecode"], Directory.GetFiles(_folder["out"]).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal));
        Assert.Contains("  d = 4", Lines.Of(Run("decode", _folder["out/B.ecode"]).Output));
        Assert.AreEqual((0, "", ""), Run("check", _folder["b.tdl"], _folder["out/x.A.ecode"]));
    }

    [TestMethod]
    public void AnErrorLeavesEarlierOutputAlone()
    {
        var good = _folder.Write("a.tdl", "module A { }");
        var old = _folder.Write("A.ecode", "old");
        Assert.AreEqual(1, Run("compile", good, _folder.Write("b.tdl", "module B {"), "-o", _folder.Root).Exit);
        Assert.AreEqual("old", File.ReadAllText(old));
    }

    [TestMethod]
    public void ECodeBuiltAgainstAnotherVersionIsRefused()
    {
        var service = _folder.Write("a.tdl", "module A { public const c = 1; }");
        Run("compile", service, _folder.Write("b.tdl", "module B { import A; }"), "-o", _folder.Root);
        Run("compile", _folder.Write("a.tdl", "module A { public const c = 2; }"), "-o", _folder.Root);
        Assert.Contains("error GIO0008: Module 'B' was compiled against another version of 'A'", Run("check", _folder["*.ecode"]).Output);
    }

    [TestMethod]
    [DataRow("plain text", "it is not E code")]
    [DataRow("EC09", "it has the format EC09")]
    [DataRow("EC02M\0", "it is damaged at byte 6")]
    public void DecodeRefusesAFileByName(string content, string reason)
    {
        var (exit, output, errors) = Run("decode", _folder.Write("M.ecode", content));
        Assert.AreEqual((1, ""), (exit, output));
        Assert.StartsWith($"{_folder["M.ecode"]}(1,1): error GIO0007: The E code cannot be read: {reason}", errors);
    }

    [TestMethod]
    [DataRow("check", "Required argument")]
    [DataRow("chekc @M.tdl", "check")]
    [DataRow("check @M.tdl --fast", "'--fast'")]
    [DataRow("check @absent.tdl", "GIO0001")]
    [DataRow("decode @absent.ecode", "GIO0001")]
    [DataRow("compile @M.tdl -o @M.tdl", "GIO0002")]
    [DataRow("check @M.txt", "GIO0006")]
    [DataRow("run @M.tdl", "GIO0009")]
    public void AWrongCallExitsWithTwo(string line, string says)
    {
        _folder.Write("M.tdl", "module M { }");
        var (exit, output, errors) = Run([.. line.Split(' ').Select(word => word[0] == '@' ? _folder[word[1..]] : word)]);
        Assert.AreEqual(2, exit);
        Assert.Contains(says, output + errors);
    }

    [TestMethod]
    public void RunTakesTheFlagsOfAnApp()
    {
        var path = _folder.Write("P.xg", "program P { port int n; task t() output (int n) { n++ } { loop react { release t()(n) } until [2] end } }");
        Assert.AreEqual(0, Run("run", path, "--simulate", "--for", "4ms", "--trace", _folder["out.csv"]).Exit);
        Assert.Contains("4000,output,P.n,2", File.ReadAllLines(_folder["out.csv"]));
        Assert.Contains("Ran 10 ms in real time: 6 instants", Run("run", "--for=10ms", path).Errors);
        Assert.AreEqual(2, Run("run", path, "--for", "4").Exit);
        Assert.Contains("Node 'solo'", Run("run", path, "--for=4ms", "--nodes", _folder.Write("nodes", Placements.Text("P:solo"))).Errors);
        var (exit, output, errors) = Run("run", path, "--buss", "nats://me:secret@127.0.0.1");
        Assert.AreEqual(2, exit);
        Assert.DoesNotContain("secret", output + errors);
    }

    [TestMethod]
    public void ARacyProgramRunsOnlyWhenThatIsAllowed()
    {
        var path = _folder.Write("P.xg", "PROGRAM P { PORT INTEGER n; TASK T(INTEGER i) OUTPUT (INTEGER n) { n = i } { T(1)(n)[]; T(2)(n)[] } }");
        Assert.AreEqual(1, Run("run", path, "--simulate").Exit);
        Assert.AreEqual(0, Run("run", path, "--simulate", "--allow-races", "--trace", _folder["out.csv"]).Exit);
        Assert.AreEqual("1000,output,P.n,2", File.ReadLines(_folder["out.csv"]).Last());
    }

    [TestMethod]
    [DataRow("a[i] = 1", "P.xg(2,3): error GIO5007: The index 3 is outside 0 to 2. That was in 'T' of 'P', at logical time 0 us.")]
    [DataRow("i = Far(i)", "warning GIO2121")]
    [DataRow("i = Far(i)", "'Far' is a C# method")]
    public void AFaultInATaskEndsTheRun(string statement, string says)
    {
        var (exit, _, errors) = Run(
            "run", _folder.Write("P.xg", $"PROGRAM P {{ TYPE V ARRAY 3 OF INTEGER; TASK T(INTEGER i) VAR (V a) {{\n{statement} }} {{ T(3)()[] }} }}"),
                "--simulate");
        Assert.AreEqual(1, exit);
        Assert.Contains(says, errors);
    }

    [TestMethod]
    public void AProgramAndAModuleCannotShareAName() =>
        Assert.Contains("GIO0005", Run("check", _folder.Write("a.xg", "program Same { }"), _folder.Write("b.tdl", "module Same { }")).Output);

    private static (int Exit, string Output, string Errors) Run(params string[] args)
    {
        using var output = new StringWriter();
        using var errors = new StringWriter();
        return (Tool.Run(args, output, errors), output.ToString(), errors.ToString());
    }

    [TestMethod]
    public void AnEMachineProgramIsCompiledListedRunAndDrawn()
    {
        using var folder = new Analysis.ToolFolder()
            .With("Bell.easm", "internal int n; function count writes n; A: psh(9); cal(clk)(count); tmp(A:); pop; ret");
        folder.Succeeds("compile @Bell.easm -o @out");
        Assert.Contains("cal(clk)(count)", folder.Succeeds("decode @out/Bell.ecode"));
        Assert.Contains("warning GIO2217", folder.Run("run @Bell.easm --simulate --seed 4 --for 30ms --trace @run.csv").Errors);
        folder.Succeeds("report @Bell.easm --trace @run.csv -o @run.json");
        var ends = File.ReadLines(folder["run.csv"]).Select(row => row.Split(',')).Where(row => row[1] == "completion").Select(row => long.Parse(row[0], null));
        var slots = System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(folder["run.json"]))!["traceEvents"]!.AsArray()
            .Where(item => $"{item!["ph"]}" == "X");
        CollectionAssert.AreEqual(ends.Take(3).ToList(), slots.Select(slot => (long)slot!["ts"]! + (long)slot["dur"]!).Take(3).ToList());
        folder.Succeeds("report @Bell.easm --trace @run.csv -o @run.html");
        Assert.Contains("cal count", File.ReadAllText(folder["run.html"]));
    }

    [TestMethod]
    public void MutatedSamplesAreRefusedOrAnalysedAndDrawn()
    {
        string[] samples = ["Conveyor/Belt.tdl", "Lift/Lift.xg", "Retry/Client.easm"];
        var (random, drawn) = (new Random(6), 0);
        for (var round = 0; round < Mutations.Rounds(300); round++)
        {
            var sample = samples[round % samples.Length];
            var text = Mutations.Mutate(File.ReadAllText(Repository.PathOf("samples", sample)), random);
            var (path, errors) = (_folder[Path.GetFileName(sample)], new StringWriter());
            File.WriteAllBytes(path, System.Text.Encoding.UTF8.GetBytes(text));
            var exit = Tool.Run(["report", path, "-o", _folder["r.html"]], TextWriter.Null, errors);
            Assert.AreEqual(errors.ToString().Contains(": error GIO", StringComparison.Ordinal) ? 1 : 0, exit, text);
            drawn += 1 - exit;
        }

        Assert.IsGreaterThan(10, drawn);
    }
}
