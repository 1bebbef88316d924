using System.Text.Json.Nodes;

namespace Giotto.Compiler.Tests.Analysis;

/// <summary>Numbers with more digits than a double holds, in each export.</summary>
[TestClass]
public sealed class ExactNumberTests : IDisposable
{
    // 9007199254740992 is 2^53.
    private const string Trace = """
        time_us,kind,name,value
        0,sensor,M.count,9007199254740992
        0,sensor,M.small,5
        0,sensor,M.serial,18446744073709551615
        0,sensor,M.stamp,{Ticks=9007199254740993}
        0,sensor,M.price,0.1000000000000000000001
        0,sensor,M.huge,170141183460469231731687303715884105727
        0,sensor,M.real,0.30000000000000004
        1,sensor,M.count,9007199254740993
        1,sensor,M.serial,1
        1,sensor,M.real,1.2345678901234568E+16
        2,sensor,M.count,-2
        3,sensor,M.count,-9223372036854775808

        """;

    private readonly ToolFolder _folder = new ToolFolder("""
        module M {
          type Serial; Stamp; Price; Huge;
          sensor long count; long small; Serial serial; Stamp stamp; Price price; Huge huge; double real;
        }
        """).With("t.csv", Trace);

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public void GtkWaveGetsEveryDigit()
    {
        static string Bits(string hexadecimal) => $"b{Convert.ToUInt64(hexadecimal, 16):B64}";

        var wave = new Waveform(Report("vcd"));
        Assert.AreEqual(
            $"#0={Bits("20000000000000")} #1={Bits("20000000000001")} #2={Bits("FFFFFFFFFFFFFFFE")} #3={Bits("8000000000000000")}",
            wave.Changes("count"));
        Assert.AreEqual($"#0={Bits("FFFFFFFFFFFFFFFF")} #1={Bits("1")}", wave.Changes("serial"));
        Assert.AreEqual("#0=s{Ticks=9007199254740993}", wave.Changes("stamp"));
        Assert.AreEqual("#0=s0.1000000000000000000001", wave.Changes("price"));
        Assert.AreEqual("#0=s170141183460469231731687303715884105727", wave.Changes("huge"));
        string[] names = ["count", "small", "serial", "real"];
        Lines.AreEqual(["integer 64", "integer 64", "wire 64", "real 64"], names.Select(wave.TypeOf));
    }

    [TestMethod]
    public void PerfettoGetsTheDigitsThatItsCountersDrop()
    {
        var texts = JsonNode.Parse(File.ReadAllText(Report("json")))!["traceEvents"]!.AsArray()
            .Where(item => $"{item!["ph"]}" == "i" && $"{item["name"]}" is "M.count" or "M.real" or "M.serial")
            .Select(item => $"{item!["name"]} {item["ts"]} {item["args"]!["value"]!.GetValue<string>()}");
        Lines.AreEqual(
            ["M.count 1 9007199254740993", "M.count 3 -9223372036854775808", "M.serial 0 18446744073709551615"], texts);
    }

    [TestMethod]
    public void ThePageHoldsThemAsText() =>
        Assert.Contains("\"9007199254740992 9007199254740993 -2 ", File.ReadAllText(Report("html")));

    private string Report(string extension)
    {
        _folder.Succeeds($"report --trace @t.csv -o @r.{extension}");
        return _folder[$"r.{extension}"];
    }
}
