using System.Text.RegularExpressions;
using Giotto.Cli;

namespace Giotto.Compiler.Tests.Replays;

[TestClass]
public sealed class DiffTests : IDisposable
{
    private const string Header = "time_us,kind,name,value\n";

    private const string Trace = $"""
        {Header}0,mode,M,on
        0,sensor,M.s,1.5
        0,release,M.t,
        10,output,M.t.o,true
        10,sensor,M.s,2
        10,sensor,M.s,3
        20,output,M.t.o,false
        30,sensor,M.s,4

        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public void ItPrintsTheFirstRowsAndACountForEachName() => Assert.AreEqual(
        (1, """
        At 0 us, release M.t
          a.csv(4): a row with no value
          b.csv: no such row
        At 10 us, sensor M.s
          a.csv(7): 3
          b.csv(6): 3.5
        At 25 us, sensor M.s
          a.csv: no such row
          b.csv(8): 9

        Name|First at|Other value|Only in a.csv|Only in b.csv
        M.t|0 us|0|1|0
        M.s|10 us|1|0|1

        The traces differ in 3 rows of 2 names, and are equal in 6.
        """),
        Diff(Trace, Trace.Replace("0,release,M.t,\n", "").Replace("M.s,3", "M.s,3.5").Replace("30,", "25,sensor,M.s,9\n30,")));

    [TestMethod]
    [DataRow("0,mode,M,on\n0,sensor,M.s,1.5", "0,sensor,M.s,1.5\n0,mode,M,on", 0, "equal in the 8 rows")]
    [DataRow("M.s,2\n10,sensor,M.s,3", "M.s,3\n10,sensor,M.s,2", 1, "differ in 2 rows")]
    [DataRow("1.5", "1.50", 1, "b.csv(3): 1.50")]
    [DataRow("20,", "20,execution,M.t,[0 1 2]\n20,overrun,M.t,\n20,", 0, "The 'execution' and 'overrun' rows tell of real time")]
    [DataRow("20,", "20,skip,M.t,late\n20,", 1, "At 20 us, skip M.t")]
    [DataRow("30,sensor,M.s,4\n", "", 1, "b.csv ends at 20 us, and a.csv goes on to 30 us. Before that they are equal.")]
    [DataRow("M.s,4\n", "M.", 1, "b.csv is cut off at 20 us, and a.csv goes on to 30 us. Before that they are equal.")]
    [DataRow("10,output,M.t.o,true\n10,sensor,M.s,2\n", "10,dropped,,2\n", 0, "b.csv has lost rows from 0 us to 10 us")]
    [DataRow("10,sensor,M.s,2\n10,sensor,M.s,3\n20,output,M.t.o,false", "10,dropped,,1\n10,sensor,M.s,3\n20,output,M.t.o,true", 1, "differ in 1 row")]
    [DataRow("0,mode,M,on", "0,only,M.s,", 0, "b.csv has only the names that match 'M.s', so no others are compared.\nThe traces are equal in the 4 rows")]
    [DataRow("M.s,4", "M.s,\"\u001B[2J\"", 1, "b.csv(9): \\u001B[2J")]
    [DataRow("20,", "5,", 2, "b.csv(8): error GIO6003: The time is before that of the row above.")]
    [DataRow("20,", "soon,", 2, "b.csv(8): error GIO6003: 'soon' is not a time.")]
    [DataRow("1.5", "1,5", 2, "b.csv(3): error GIO6003: The row has 5 fields")]
    [DataRow("time_us", "time", 2, "b.csv(1): error GIO6003: A row at the top must name the columns")]
    public void AnEditedTraceIsEqualDifferentOrRefused(string from, string to, int exit, string says)
    {
        var result = Diff(Trace, Trace.Replace(from, to));
        Assert.Contains(says, result.Text);
        Assert.AreEqual(exit, result.Exit);
    }

    [TestMethod]
    [DataRow("4", "4,00", 0)]
    [DataRow("9007199254740993", "9007199254740992", 1)]
    [DataRow("1E-40", "2E-40", 1)]
    public void ASpreadsheetsSpellingIsNoDifferenceButItsRoundingIs(string written, string saved, int exit)
    {
        var sheet = Trace.Replace(',', ';').Replace("1.5", "1,5").Replace("true", "TRUE").Replace("M.s;4", $"M.s;{saved}");
        Assert.AreEqual(exit, Diff(Trace.Replace("M.s,4", $"M.s,{written}"), sheet.ReplaceLineEndings("\r\n")).Exit);
    }

    [TestMethod]
    public void ALongValueIsShownWhereItDiffers()
    {
        var beginning = new string('x', 500);
        var text = Diff($"{Header}0,sensor,M.s,{beginning}A\n", $"{Header}0,sensor,M.s,{beginning}B\n").Text;
        Assert.Contains($"b.csv(2): ...{beginning[..50]}B\n", text);
    }

    [TestMethod]
    [DataRow("", 0, "The traces are equal in the 8 rows")]
    [DataRow("b.part0001.csv", 0, "b.csv has lost rows from 0 us to 10 us, so those times are not compared.\nThe traces are equal in the 2 rows")]
    [DataRow("b.part0002.csv", 0, "b.csv has lost rows from 10 us to 20 us")]
    public void ThePartsOfATraceAreReadWithIt(string deleted, int exit, string says)
    {
        var rows = Trace.Split('\n')[1..^1].Select(row => $"{row}\n").ToArray();
        _folder.Write("b.part0001.csv", Header + string.Concat(rows[..4]));
        _folder.Write("b.part0002.csv", Header + string.Concat(rows[4..6]));
        _folder.Write("b.part0003.csv", Header + rows[6]);
        File.Delete(_folder[deleted.Length > 0 ? deleted : "none"]);
        var result = Diff(Trace, Header + rows[7]);
        Assert.Contains(says, result.Text);
        Assert.AreEqual(exit, result.Exit);
    }

    [TestMethod]
    public void ThePartsOfAnEarlierRunAreLeftAlone()
    {
        _folder.Write("b.part0001.csv", $"{Header}0,mode,M,off\n10,mode,M,on\n");
        var result = Diff(Trace, Trace);
        Assert.AreEqual(0, result.Exit);
        Assert.Contains("warning: b.part0001.csv: This part is of an earlier run", result.Text);
    }

    [TestMethod]
    public void TracesWithNoRowToCompareAreNotCalledEqual()
    {
        var result = Diff($"{Header}0,only,M.a,\n0,sensor,M.a,1\n", $"{Header}0,only,M.b,\n0,sensor,M.b,1\n");
        Assert.AreEqual(2, result.Exit);
        Assert.Contains("error GIO6043", result.Text);
    }

    [TestMethod]
    public void AMissingFileIsAWrongCall()
    {
        var result = Run(_folder.Write("a.csv", Trace), _folder["none.csv"]);
        Assert.AreEqual(2, result.Exit);
        Assert.StartsWith("none.csv: error GIO6002", result.Text);
    }

    [TestMethod]
    public void EqualRowsTakeNoMemory()
    {
        long Allocated(int rows)
        {
            var path = _folder.Write("long.csv", Header + string.Concat(Enumerable.Range(0, rows).Select(time => $"{time},sensor,M.s,{time}\n")));
            var before = GC.GetAllocatedBytesForCurrentThread();
            Assert.AreEqual(0, Run(path, path).Exit);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        var few = Allocated(10);
        Assert.IsLessThan(few + 100_000, Allocated(100_000));
    }

    [TestMethod]
    public void TheTracesOfTheFirstReleaseAreReadWhole()
    {
        foreach (var path in Directory.GetFiles(Repository.PathOf("test", "Giotto.Compiler.Tests", "Released", "Runs"), "*.simulated.csv"))
        {
            var rows = File.ReadLines(path).Count(line => Regex.IsMatch(line, @"^\d+,[a-z]+,"));
            Assert.AreEqual((0, $"The traces are equal in the {Text.Wording.Count(rows, "row")} that can be compared."), Run(path, path));
        }
    }

    [TestMethod]
    public void AMutatedTraceIsComparedOrRefused()
    {
        var random = new Random(1);
        var exits = Enumerable.Range(0, Mutations.Rounds(200)).Select(_ =>
        {
            var path = _folder["b.csv"];
            File.WriteAllBytes(path, System.Text.Encoding.UTF8.GetBytes(Mutations.Mutate(Trace, random)));
            var result = Run(_folder.Write("a.csv", Trace), path);
            Assert.AreEqual(result.Exit == 2, result.Text.Contains(": error GIO", StringComparison.Ordinal), result.Text);
            Assert.AreEqual(result.Exit, Run(path, _folder["a.csv"]).Exit);
            return result.Exit;
        });
        Assert.IsTrue(exits.ToHashSet().IsSupersetOf([1, 2]));
    }

    private (int Exit, string Text) Diff(string a, string b) => Run(_folder.Write("a.csv", a), _folder.Write("b.csv", b));

    private (int Exit, string Text) Run(string a, string b)
    {
        using var text = new StringWriter { NewLine = "\n" };
        var exit = Tool.Run(["diff", a, b], text, text);
        var lines = text.ToString().ReplaceLineEndings("\n").Replace(_folder.Root + Path.DirectorySeparatorChar, "").TrimEnd();
        return (exit, Regex.Replace(lines, @"(?<=\S)  +", "|"));
    }
}
