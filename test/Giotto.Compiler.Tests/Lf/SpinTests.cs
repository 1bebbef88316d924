using static Giotto.Compiler.Tests.Lf.Programs;

namespace Giotto.Compiler.Tests.Lf;

/// <summary>Each model is written in LF and in Promela, and has a switch that puts a fault in.</summary>
[TestClass]
public sealed class SpinTests
{
    [TestMethod]
    [DataRow("Philosophers", CheckVerdict.Deadlock)]
    [DataRow("AlternatingBit", CheckVerdict.AssertionFailed)]
    [DataRow("BoundedBuffer", CheckVerdict.AssertionFailed)]
    [DataRow("Library", CheckVerdict.AssertionFailed)]
    [DataRow("Election", CheckVerdict.Deadlock)]
    [DataRow("Timeout", CheckVerdict.Deadlock)]
    [DataRow("Keyboard", CheckVerdict.Trap)]
    public void SpinAgrees(string model, CheckVerdict fault)
    {
        var (spin, gcc, path) =
            (Needs.Program("spin", "spin"), Needs.Program("gcc", "gcc"), Repository.PathOf("test", "Giotto.Compiler.Tests", "Lf", "Models", model));
        using var folder = new TempFolder();
        foreach (var (isFaulty, expected) in new[] { (false, CheckVerdict.Verified), (true, fault) })
        {
            Commands.Run(folder.Root, spin, $"-DFAULTY={(isFaulty ? 1 : 0)}", "-a", $"{path}.pml");
            Commands.Run(folder.Root, gcc, "-w", "-DSAFETY", "-DNOREDUCE", "-o", "pan", "pan.c");
            var said = Commands.Run(folder.Root, folder["pan"], "-w18");
            var theirs = said.Contains("too small", StringComparison.Ordinal) ? CheckVerdict.Incomplete
                : said.Contains("errors: 0", StringComparison.Ordinal) ? CheckVerdict.Verified
                : said.Contains("invalid array index", StringComparison.Ordinal) ? CheckVerdict.Trap
                : said.Contains("pan:1: assertion violated", StringComparison.Ordinal) ? CheckVerdict.AssertionFailed
                : said.Contains("pan:1: invalid end state", StringComparison.Ordinal) ? CheckVerdict.Deadlock : CheckVerdict.Incomplete;
            var ours =
                Verify(Load(File.ReadAllText($"{path}.lf").Replace("Faulty = FALSE", $"Faulty = {(isFaulty ? "TRUE" : "FALSE")}", StringComparison.Ordinal)));
            Assert.AreEqual((expected, expected), (ours.Verdict, theirs), $"{ours}\n{said}");
        }
    }
}
