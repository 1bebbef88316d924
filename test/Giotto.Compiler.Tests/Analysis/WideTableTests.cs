using System.Text;

namespace Giotto.Compiler.Tests.Analysis;

[TestClass]
public sealed class WideTableTests : IDisposable
{
    private readonly ToolFolder _folder = new("module M { type T; sensor double d; boolean z; string s; T t; }");

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public void EachPortHasAColumnAndHoldsItsLastValue() => Assert.AreEqual(
        """
        time_us,M.d,M.z
        0,-1.5E-07,
        10,-1.5E-07,1
        30,9007199254740993,0

        """,
        Table("""
            0,mode,M,on
            0,sensor,M.d,-1.5E-07
            10,sensor,M.z,true
            20,mode,M,off
            30,sensor,M.d,2
            30,sensor,M.z,false
            30,sensor,M.d,9007199254740993
            """));

    [TestMethod]
    public void FieldsAndItemsAreColumnsAndEmptyWhereAValueLacksThem() => Assert.AreEqual(
        """"
        time_us,M.t.X,M.t.Name,M.t.Items[0],M.t.Items[1],M.t.Grade,M.t.Next.On
        0,-1,"a ""} b",1,2,Fair,
        10,NaN,'-5,3,,Poor,1

        """",
        Table(""""
            0,sensor,M.t,"{X=-1 Name=""a \u0022} b"" Items=[1 2] Grade=Fair Next=null}"
            10,sensor,M.t,"{X=NaN:0x0100C07F Name=""-5"" Items=[3] Grade=Poor Next={On=true}}"
            """"));

    [TestMethod]
    [DataRow("M.s,\"'=1+1\"", "M.s\n0,'=1+1")]
    [DataRow("M.s,@SUM(A1)", "M.s\n0,'@SUM(A1)")]
    [DataRow("M.s,\" +1\"", "M.s\n0,' +1")]
    [DataRow("M.s,\"a;=1\n=2\"", "M.s\n0,\"a;=1\\u000A=2\"")]
    [DataRow("M.s,{X=1}", "M.s\n0,{X=1}")]
    [DataRow("M.s,", "M.s\n0,\"\"")]
    [DataRow("M.t,=cmd", "M.t\n0,'=cmd")]
    [DataRow("M.t,{X=-A1}", "M.t.X\n0,'-A1")]
    [DataRow("M.t,{X=1", "M.t\n0,{X=1")]
    [DataRow("\"=A1,B\",1", "\"'=A1,B\"\n0,1")]
    [DataRow("M.s,°C", "M.s\n0,°C")]
    public void TextStaysText(string row, string table) =>
        Assert.AreEqual($"{(Ascii.IsValid(table) ? "" : "\uFEFF")}time_us,{table}\n", Table($"0,sensor,{row}"));

    [TestMethod]
    public void AValueWithTooManyItemsOrLevelsStaysOneText()
    {
        foreach (var value in new[] { $"[{string.Join(' ', Enumerable.Repeat(1, 1_025))}]", new string('[', 2_000) + new string(']', 2_000) })
        {
            Assert.AreEqual($"time_us,M.t\n0,{value}\n", Table($"0,sensor,M.t,{value}"));
        }
    }

    [TestMethod]
    public void ATraceOfTheFirstReleaseGivesItsFields()
    {
        string[] call =
        [
            "report", Repository.PathOf("test", "Giotto.Compiler.Tests", "Released", "App", "Kiln.tdl"),
            Repository.PathOf("test", "Giotto.Compiler.Tests", "Released", "Library", "Supply.tdl"),
            Repository.PathOf("test", "Giotto.Compiler.Tests", "Released", "App", "Meter.tdl"),
            "--trace", Repository.PathOf("test", "Giotto.Compiler.Tests", "Released", "Runs", "Kiln.real-time.csv"), "-o", _folder["r.csv"],
        ];
        using var errors = new StringWriter();
        Assert.AreEqual(0, Cli.Tool.Run(call, errors, errors), errors.ToString());
        Assert.Contains(",Kiln.echo.Phases[1],Kiln.echo.Age._ticks,", File.ReadLines(_folder["r.csv"]).First());
    }

    private string Table(string rows)
    {
        _folder.With("t.csv", $"time_us,kind,name,value\n{rows}\n").Succeeds("report --trace @t.csv -o @r.csv");
        return Encoding.UTF8.GetString(File.ReadAllBytes(_folder["r.csv"]));
    }
}
