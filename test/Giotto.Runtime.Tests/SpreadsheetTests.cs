using System.Text;
using Giotto.App;
using Giotto.Tracing;

namespace Giotto.Runtime.Tests;

/// <summary>Inputs files as spreadsheets, editors and crashes leave them.</summary>
[TestClass]
public sealed class SpreadsheetTests : IDisposable
{
    private const string Header = "time_us,kind,name,value\n";
    private const string Semicolons = "time_us;kind;name;value\r\n";

    private const string Plain = Header + """
        0,sensor,Echo.d,1234.5
        0,sensor,Echo.z,true
        1000,sensor,Echo.t,"'=1+1"
        2000,sensor,Echo.d,-0.125
        2000,sensor,Echo.t,"5 €; 1,5"
        3000,sensor,Echo.i,1000000

        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow(Semicolons + "0;sensor;Echo.d;1234,5|0;sensor;Echo.z;TRUE|1000;sensor;Echo.t;'=1+1|2000;sensor;Echo.d;-0,125|2000;sensor;Echo.t;\"5 €; 1,5\"|"
        + "3000;sensor;Echo.i;1000000")]
    [DataRow("sep=;|Rig 7; \"first day|;;;;|Value;Name;Note;Kind;Time_US|1.234,50;Echo.d;;sensor;0|;;;;|1;Echo.z;on;Sensor;0|'=1+1;Echo.t;;sensor;1.000|"
        + "-1,25E-01;Echo.d;;sensor;2.000|\"5 €; 1,5\";Echo.t;;sensor;2 000|1.000.000;Echo.i;;sensor;3000,0|")]
    [DataRow("time_us\tkind\tname\tvalue|3,000\tsensor\tEcho.i\t1,000,000|2000\tsensor\tEcho.t\t5 €; 1,5|0\tsensor\tEcho.z\tTrue|"
        + "2e+03\tsensor\tEcho.d\t\u22120.125|1000\tsensor\tEcho.t\t=1+1|0\tsensor\tEcho.d\t1\u00A0234.5|")]
    [DataRow("\"time_us\",\"kind\",\"name\",\"value\",|0,sensor,Echo.d,\"1234,5\",|0,sensor,Echo.z,true,|1000,sensor,Echo.t,'=1+1,|"
        + "2000,sensor,Echo.d,\"-0,125\",|2000,sensor,Echo.t,\"5 €; 1,5\",|3000,sensor,Echo.i,1000000.0,")]
    [DataRow("Log of rig 7|Echo.t;Time_us;Echo.d;Echo.z;Echo.i|;0.00E+00;1234,5;1|'=1+1;1,000E+03||"
        + "\"5 €; 1,5\";2,000E+03;-0,125;;|;2500;;;|;3000;;;1000000")]
    public void ASpreadsheetsFileGivesTheSameRun(string lines) => Assert.AreEqual(Replay(Plain), Replay(lines.Replace("|", "\r\n", StringComparison.Ordinal)));

    [TestMethod]
    [DataRow("utf-8", true, "\r\n")]
    [DataRow("utf-16", true, "\r\n")]
    [DataRow("utf-16", false, "\n")]
    [DataRow("utf-16BE", true, "\r")]
    [DataRow("windows-1252", false, "\r\n")]
    public void EveryEncodingGivesTheSameRun(string name, bool withMark, string lineEnd)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        var (rows, messages) = Replay([.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Plain.ReplaceLineEndings(lineEnd))]);
        Assert.AreEqual(Replay(Plain).Rows, rows);
        Assert.Contains("3000,actuator,Echo.outT,\"5 €; 1,5\"", rows);
        Assert.AreEqual(name == "windows-1252", messages.Contains("(6): The file is not UTF-8", StringComparison.Ordinal), messages);
    }

    [TestMethod]
    public void AStrayByteSpoilsOnlyItself()
    {
        var text = Encoding.UTF8.GetBytes(Plain);
        var (rows, messages) = Replay([.. "Oven at 20 "u8, 0xB0, .. "C\n"u8, .. text]);
        Assert.AreEqual(Replay(Plain).Rows, rows);
        Assert.Contains("has stray bytes", messages);
    }

    [TestMethod]
    public void ATimeThatMayBeRoundedIsTakenWithAWarning()
    {
        var (rows, messages) = Replay(Plain.Replace("2000,", "2.0E+03,", StringComparison.Ordinal));
        Assert.AreEqual(Replay(Plain).Rows, rows);
        Assert.Contains("(5): The time '2.0E+03' is taken for exactly 2,000 us.", messages);
    }

    [TestMethod]
    [DataRow(Header + "0,sensor,Echo.d,\"1,250\"\n", "(2): error GIO6003: In '1,250', the ',' may mark decimals or thousands. Write 1,2500 or 1250.")]
    [DataRow(Semicolons + "0;sensor;Echo.i;1.000\n1;sensor;Echo.d;0,5\n", "(2): error GIO6003: In '1.000', the '.' may mark")]
    [DataRow(Semicolons + "0;sensor;Echo.d;0.5\n1;sensor;Echo.d;1,250\n", "(3): error GIO6003: In '1,250'")]
    [DataRow(Header + "1.23E+06,sensor,Echo.i,1\n", "(2): error GIO6003: '1.23E+06' is not a time. A spreadsheet may have rounded it")]
    [DataRow("time_us,Echo.d,Echo.dd\n0,1,\n5,,2\n", "(3): error GIO6004: There is no sensor 'Echo.dd'. Did you mean")]
    [DataRow("time_us,Echo.d\n0,1,5\n", "(2): error GIO6003: The row has 3 fields, and the header 2.")]
    [DataRow("time_us,Echo.d,Echo.d\n", "(1): error GIO6003: Two columns are named 'Echo.d'.")]
    [DataRow(Header + "0.000,sensor,Echo.i,1\n", "(2): error GIO6003: '0.000' is not a time.")]
    [DataRow(Header + "12.5,sensor,Echo.i,1\n", "(2): error GIO6003: '12.5' is not a time.")]
    [DataRow(Header + "0,sensor,Echo.l,1.23457E+12\n", "(2): error GIO6005: '1.23457E+12' is not a value for 'Echo.l', which takes every digit")]
    [DataRow(Header + "0,sensor,Echo.d,\"1,23,4\"\n", "(2): error GIO6005: '1,23,4' is not a value")]
    [DataRow(Header + "0,sensor,Echo.d,\u20131\n", "Mind the character '\u2013' (U+2013, a dash).")]
    [DataRow(Header + "0,sensor,Ech\u043E.d,1\n", "(U+043E, a Cyrillic letter). Did you mean 'Echo.d'?")]
    [DataRow(Header + "0;sensor;Echo.d;1\n", "(2): error GIO6003: The row has no kind.")]
    [DataRow("0,sensor,Echo.i,1\n" + Header, "(1): error GIO6003: This row stands above the header, which is on line 2.")]
    [DataRow("Title\ntime_ms,kind,name,value\n",
        "(2): error GIO6003: A row at the top must name the columns, as in 'time_us,kind,name,value'. This one lacks 'time_us'.")]
    [DataRow("time_us,kind,name,value,Value\n", "(1): error GIO6003: Two columns are named 'value'.")]
    [DataRow(Header + "0,mode,Echo,m\n0,sensor,Echo.t,\"open\n1000,sensor,Echo.i,1\n", "(3): error GIO6003: A quote in this row is never closed.")]
    public void WhatIsInDoubtIsRefusedWithItsLineAndCause(string content, string says)
    {
        var (rows, messages) = Replay(content);
        Assert.AreEqual("", rows);
        Assert.Contains(says, messages);
    }

    [TestMethod]
    [DataRow(Header + "0,sensor,Echo.d,1.250\n")]
    [DataRow(Semicolons + "0;sensor;Echo.d;1,250\n")]
    [DataRow(Semicolons + "0;sensor;Echo.d;1.250\n0;sensor;Echo.f;0.5\n")]
    [DataRow(Header + "0,sensor,Echo.d,\"1,250\"\n0,sensor,Echo.f,\"0,5\"\n")]
    public void TheSeparatorOrAnotherNumberTellsTheDecimalMark(string content) => Assert.Contains("1000,actuator,Echo.outD,1.25\n", Replay(content).Rows);

    [TestMethod]
    public void RowsOfOneTimeKeepTheirOrderAndAreNamedIfTheFileIsNotSorted()
    {
        var (rows, messages) = Replay(Header + "1000,sensor,Echo.i,1\n0,sensor,Echo.i,2\n1000,sensor,Echo.i,3\n");
        Assert.Contains("1000,actuator,Echo.outI,3\n", rows);
        Assert.Contains("(4): The rows are not in order of time, and this one has the time of line 2.", messages);
    }

    [TestMethod]
    public void AnUnknownKindThatNamesAnInputIsIgnoredWithOneWarning()
    {
        var (rows, messages) = Replay(Header + "0,later,Other.x,1\n0,input,Echo.i,1\n0,input,Echo.i,2\n");
        Assert.AreEqual(Replay(Header).Rows, rows);
        Assert.EndsWith("(3): Rows of the kind 'input' are ignored. Only 'sensor' sets 'Echo.i'.", Lines.Of(messages)[..^1].Single());
    }

    [TestMethod]
    public void SortingInPartsIsStable()
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, 5_000).Select(line => new InputRow(random.Next(300), line, "n", $"é\"{line}")).ToList();
        CollectionAssert.AreEqual(rows.OrderBy(row => row.Time).ToList(), RowSorter.Sort(rows, partSize: 20_000).ToList());
    }

    [TestMethod]
    public void ATraceCutAtAnyByteReplaysItsWholeRows()
    {
        var trace = Encoding.UTF8.GetBytes(
            Header + "0,mode,Echo,m\n0,sensor,Echo.t,é\n1000,sensor,Echo.i,123\n2000,sensor,Echo.t,\"日本,\nx\"\n3000,sensor,Echo.d,-1.5E-07\n");
        int[] ends = [.. Enumerable.Range(1, trace.Length).Where(end => trace[end - 1] == '\n' && trace.AsSpan(0, end).Count((byte)'"') % 2 == 0)];
        for (var length = Header.Length; length < trace.Length; length++)
        {
            var (rows, messages) = Replay(trace[..length]);
            if (length >= ends[1])
            {
                Assert.AreEqual(Replay(trace[..ends.Last(end => end <= length)]).Rows, rows, $"{length}: {messages}");
                Assert.AreEqual(!ends.Contains(length), messages.Contains("This row is left out", StringComparison.Ordinal), $"{length}: {messages}");
            }

            Assert.DoesNotContain("error", messages);
        }
    }

    private (string Rows, string Messages) Replay(string inputs) => Replay(Encoding.UTF8.GetBytes(inputs));

    private (string Rows, string Messages) Replay(byte[] inputs)
    {
        File.WriteAllBytes(_folder["in.csv"], inputs);
        var (errors, rows) = (new StringWriter(), new StringBuilder());
        new ConsoleRun(TextWriter.Null, errors).Run(
            ["--simulate", "--for", "4ms", "--inputs", _folder["in.csv"]],
            [Definition<Echo>()],
            options => options.Listeners.Add(row => rows.Append(row.ToString()).Append('\n')));
        return (rows.ToString(), errors.ToString());
    }
}
